"""A problem and its outcome in words, the same on the screen and in every file."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from lineopt_core.formula import Formula
from lineopt_core.inputs.settings import given_options
from lineopt_core.search.driver import Run
from lineopt_core.search.problem import Problem
from lineopt_core.text.numerals import counted, exact, rough, short, span, within

if TYPE_CHECKING:
    from lineopt_core.analysis.review import Review


def formula_of(problem: Problem) -> Formula:
    """Only the library takes other callables, and it shows nothing."""
    assert isinstance(problem.f, Formula)
    return problem.f


def definition(problem: Problem) -> str:
    f = formula_of(problem)
    return f"f({f.variable}) = {f.pretty()}{' → max' if problem.maximize else ''}"


def domain(problem: Problem) -> str:
    return f"on {span(problem.a, problem.b)}" if problem.bounded else f"from x₀ = {short(problem.start)}"


def settings(problem: Problem) -> str:
    """Such as: ε = 1e-6, delta = 1e-7."""
    given = given_options(problem) | {"eps": problem.accuracy}
    if not problem.bounded:
        del given["x0"]  # `domain` says it
    values = {name: short(v) if isinstance(v, float) else v for name, v in given.items() if v is not None}
    eps = [f"ε = {values.pop('eps')}"] if "eps" in values else []
    return ", ".join([*eps, *(f"{name} = {value}" for name, value in values.items())])


def answer(run: Run, review: Review | None) -> str:
    """The answer with only those digits that its error leaves standing."""
    if math.isnan(run.x):
        return "No answer, and no point with a value of f."
    if run.status.failed:
        return f"No answer. The best point tried is x = {short(run.x, 8)}, where f = {short(run.f, 8)}."
    eps, f_error = run.searched.accuracy or 0.0, 0.0
    x_error = eps or run.steps[-1].length or 0.0
    if review and review.reached:
        x_error, f_error = max(review.reached.distance(run.x), eps / 10), abs(run.f - review.reached.f)
    x_error = min(x_error, max(abs(run.x), eps) / 100 or x_error)  # a poor answer still says where it is
    f_error = min(max(f_error, 1e-10 * abs(run.f)), abs(run.f) / 10)
    error = f" The real error is {rough(review.error)}." if review and review.error is not None else ""
    found = f"x = {within(run.x, x_error) if x_error else exact(run.x)}, f = {within(run.f, f_error)}"
    return f"Answer: {found}.{error}"


def ending(run: Run) -> str:
    """Why the run ended, and what it cost."""
    derivatives = f", {counted(run.derivative_evaluations, 'derivative')}" if run.derivative_evaluations else ""
    cost = f"{counted(run.iterations, 'iteration')}, {counted(run.evaluations, 'evaluation')}{derivatives}"
    status = "Stopped" if run.status == "budget" else run.status.value.replace("-", " ").capitalize()
    return f"{status} ({cost}). {run.message}"


def warnings(cautions: Iterable[tuple[str, str]]) -> list[str]:
    return [f"Warning ({code}): {message}" for code, message in cautions]


def verdict(run: Run, review: Review | None) -> list[str]:
    return [answer(run, review), ending(run), *(warnings(review.warnings) if review else ())]
