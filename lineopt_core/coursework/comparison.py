"""One problem under several methods and tolerances."""

import math
import re
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from lineopt_core.analysis.review import Review, review
from lineopt_core.errors import InputError
from lineopt_core.inputs.settings import checked, read_option, with_method
from lineopt_core.methods import METHODS, method_named
from lineopt_core.search.driver import Run, solve
from lineopt_core.search.method import Method
from lineopt_core.search.problem import DEFAULT_EPS, Problem
from lineopt_core.search.step import Step
from lineopt_core.text.numerals import magnitude

from .convergence import spent

USUAL = ("dichotomy", "halving", "golden", "fibonacci", "parabola", "spi", "powell", "brent", "newton")


class Entry(NamedTuple):
    """A method at a tolerance. One that refuses the problem has a reason, and no run."""

    method: Method
    eps: float | None
    run: Run | None
    review: Review | None
    message: str

    @property
    def status(self) -> str:
        return self.run.status.value if self.run else "refused"

    @property
    def answered(self) -> bool:
        return self.run is not None and not self.run.status.failed

    @property
    def error(self) -> float | None:
        return self.review.error if self.review else None

    def step_at(self, by: str, count: int) -> Step | None:
        """The last step within so many iterations or evaluations."""
        steps = self.run.steps if self.run else ()
        reached = bisect(steps, count, key=lambda step: spent(step, by))
        return steps[reached - 1] if reached else None

    @property
    def merit(self) -> tuple[bool, float, float]:
        """Sorts right answers first, the cheapest leading; then the others by their error; then failures."""
        error = math.inf if self.error is None else self.error
        cost = self.run.evaluations + self.run.derivative_evaluations if self.run else math.inf
        return not self.answered, 0.0 if error <= (self.eps or 0) else error, cost


def study(problem: Problem, methods: Iterable[Method], tolerances: Sequence[float | None]) -> Iterator[Entry]:
    """Each method takes those of the problem's options that it can use."""
    for method in methods:
        for eps in tolerances:
            try:
                run = solve(checked(with_method(problem._replace(eps=eps), method)))
            except InputError as refusal:
                yield Entry(method, eps, None, None, refusal.cause)
            else:
                yield Entry(method, eps, run, review(run), run.message)


def gathered(
    problem: Problem, methods: Sequence[Method], tolerances: Sequence[float | None], progress: Callable[[str], object]
) -> list[Entry]:
    """A whole study. If every method refuses the problem, it is bad input."""
    entries = []
    for entry in study(problem, methods, tolerances):
        entries.append(entry)
        progress(f"Run {len(entries)} of {len(methods) * len(tolerances)}…")
    if not any(entry.run for entry in entries):
        raise InputError(entries[0].message)
    return entries


def common_eps(problem: Problem) -> float | None:
    """The same for every method, even those whose own default is coarser."""
    return problem.eps or (None if problem.budgeted else DEFAULT_EPS)


def usual_tolerances(problem: Problem) -> list[float | None]:
    """A sweep down to the problem's own eps, if it has one."""
    return [*sweep(problem, eps)] if (eps := common_eps(problem)) else [None]


def read_methods(text: str | None) -> list[Method]:
    if text is not None and text.strip().lower() == "all":
        return list(METHODS.values())
    names = USUAL if text is None else text.replace(",", " ").split() or [text]
    return list(dict.fromkeys(map(method_named, names)))


def read_tolerances(text: str) -> list[float]:
    """One eps, a list such as 1e-2,1e-4, or a range such as 1e-1..1e-7, which means every power of ten in it."""
    # In 0,01 and 0,1;0,01 the comma is a decimal one: no eps is 0, and none begins with 0 and another digit.
    text = re.sub(r"(?<![\d.e^-])0,(?=\d)", "0.", text)
    found: list[float] = []
    for part in re.split(r"[,;]", text):
        ends = sorted(read_option("eps", end) for end in re.split(r"\.\.+", part, maxsplit=1))
        found += ends if len(ends) == 1 else decades(ends[1], ends[0])
    return list(dict.fromkeys(found))


def decades(coarsest: float, finest: float) -> list[float]:
    """Both ends, and the powers of ten between them."""
    powers = (float(f"1e{power}") for power in range(magnitude(coarsest), magnitude(finest) - 1, -1))
    between = (power for power in powers if finest * 1.001 < power < coarsest / 1.001)
    return list(dict.fromkeys([coarsest, *between, finest]))


def sweep(problem: Problem, finest: float) -> list[float]:
    """Tolerances for a chart of cost, when only one was given: from a tenth of the interval down to it."""
    length = problem.length if 0 < problem.length < math.inf else 1.0
    coarsest = float(f"1e{magnitude(length) - 1}")
    return list(dict.fromkeys([*decades(max(coarsest, min(finest * 100, length / 2), finest), finest)[:16], finest]))
