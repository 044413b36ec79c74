"""What the user gave, as text or as numbers, checked and made into a problem."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from lineopt_core.errors import InputError, unknown
from lineopt_core.formula import Formula, interval, number, parse
from lineopt_core.methods import METHODS, method_named
from lineopt_core.search.method import Method
from lineopt_core.search.problem import MAX_BUDGET, Problem
from lineopt_core.search.step import make
from lineopt_core.text.numerals import exact, span

Given = float | str | None
_LARGEST = 1e300  # sums and differences of points must not overflow


class Option(NamedTuple):
    placeholder: str
    meaning: str
    choices: tuple[str, ...] = ()  # the first is the default


OPTIONS = {
    "eps": Option("E", "absolute tolerance in x (default 1e-6)"),
    "stop": Option("RULE", "end when the length, or half of it, is within eps", ("length", "half-length")),
    "delta": Option("D", "distance between two close probes"),
    "cut": Option("AT", "cut at the higher probe, or at the midpoint", ("probe", "midpoint")),
    "x0": Option("X", "start point; with no interval, one is found from here"),
    "step": Option("H", "length of the first step"),
    "lipschitz": Option("L", "a bound on |f′| (default: estimated)"),
    "iterations": Option("N", "at most this many iterations"),
    "evaluations": Option("N", "at most this many evaluations of f"),
}
_BUDGETS = ("iterations", "evaluations")


def pose(
    f: str | Callable[[float], float],
    a: Given = None,
    b: Given = None,
    *,
    method: str = "golden",
    eps: Given = None,
    stop: str | None = None,
    iterations: int | str | None = None,
    evaluations: int | str | None = None,
    delta: Given = None,
    cut: str | None = None,
    x0: Given = None,
    step: Given = None,
    lipschitz: Given = None,
    maximize: bool = False,
    params: Mapping[str, float | str] | None = None,
) -> Problem:
    if isinstance(f, str):
        f = parse(f, params)
    elif not callable(f):
        raise InputError(f"f is a formula or a callable, not {type(f).__name__}.")
    elif params:
        raise InputError("params fill in the text of a formula; this f is a function already.")
    if isinstance(f, Formula):
        if maximize and f.goal == "min":
            raise InputError("The formula ends in → min, but a maximum is asked for. Drop one of the two.")
        maximize, params = maximize or f.goal == "max", f.params
    # Problem's last fields, in their order. Passing them by name would cost a cheap solve 3%.
    options: tuple[Any, ...] = eps, stop, iterations, evaluations, delta, cut, x0, step, lipschitz
    if options.count(None) < len(options):
        given = zip(Problem._fields[-len(options) :], options, strict=True)
        options = tuple(None if value is None else read_option(name, value, params) for name, value in given)
    return checked(make(Problem, (f, *_ends(a, b, params), method_named(method), bool(maximize), *options)))


def checked(problem: Problem) -> Problem:
    method, a, b, bounded = problem.method, problem.a, problem.b, problem.bounded
    if not bounded and problem.x0 is None:
        raise InputError("Give an interval A B, or a start point x0 from which to find one.")
    for name in _unused(method, bounded):
        if getattr(problem, name) is None:
            continue
        users = ", ".join(other.name for other in METHODS.values() if name in other.options)
        unless = " when it has an interval" if name in options_of(method, bounded=False) else ""
        raise InputError(f"{method.name} does not use --{name}{unless}. Leave it out, or choose one of: {users}.")
    if problem.x0 is not None and not a <= problem.x0 <= b:
        raise InputError(f"x0 = {exact(problem.x0)} is outside the interval {span(a, b)}.")
    if method.check and problem.length > problem.tolerance:
        method.check(problem)
    return problem


def options_of(method: Method, bounded: bool) -> list[str]:
    usable = {"eps", *_BUDGETS, *method.options, *(() if bounded else ("x0", "step"))}
    return [name for name in OPTIONS if name in usable]


@cache
def _unused(method: Method, bounded: bool) -> list[str]:
    return [name for name in OPTIONS if name not in options_of(method, bounded)]


def given_options(problem: Problem) -> dict[str, Any]:
    return {name: value for name in OPTIONS if (value := getattr(problem, name)) is not None}


def with_method(problem: Problem, method: Method) -> Problem:
    """The same problem for another method, without the options that it has no use for. Not yet `checked`."""
    unused: dict[str, Any] = dict.fromkeys(_unused(method, problem.bounded))
    return problem._replace(method=method, **unused)


def read_option(name: str, given: float | str, params: Mapping[str, float | str] | None = None) -> Any:
    if choices := OPTIONS[name].choices:
        if given not in choices:
            raise unknown(name, given, choices)
        return given
    value = number(given, name, params)
    if name in _BUDGETS:
        if value < 1 or value % 1:
            raise InputError(f"{name} must be a whole number, 1 or more, not {exact(value)}.")
        if value > MAX_BUDGET:
            raise InputError(f"A budget of {exact(value)} {name} is past the limit of {MAX_BUDGET:,}.")
        return int(value)
    if name != "x0" and value <= 0:
        raise InputError(f"{name} must be greater than 0, not {exact(value)}.")
    return _in_range(value, name)


def read_params(pairs: Iterable[str]) -> dict[str, str]:
    params = {}
    for pair in pairs:
        name, sign, value = pair.partition("=")
        if not sign:
            raise InputError(f"A constant is given as NAME=VALUE, such as a=2, not as {pair.strip()!r}.")
        params[name.strip()] = value
    return params


def _ends(a: Given, b: Given, params: Mapping[str, float | str] | None) -> tuple[float, float]:
    if a is None and b is None:
        return -math.inf, math.inf
    if isinstance(a, str) and b is None:
        a, b = interval(a)
    if a is None or b is None:
        raise InputError("An interval needs both ends, A and B.")
    low, high = _in_range(number(a, "A", params), "A"), _in_range(number(b, "B", params), "B")
    if low > high:
        raise InputError(f"The interval is reversed: A = {exact(low)} is greater than B = {exact(high)}. Swap them.")
    return low, high


def _in_range(value: float, name: str) -> float:
    if abs(value) > _LARGEST:
        raise InputError(f"{name} = {exact(value)} is past the limit of ±{exact(_LARGEST)}.")
    return value + 0.0
