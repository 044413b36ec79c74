from collections.abc import Iterator

from lineopt_core.errors import InputError
from lineopt_core.search.method import PAIR, Method, exhausted
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import DEFAULT_EPS, Problem
from lineopt_core.search.step import Failure, Move, Status
from lineopt_core.text.numerals import short

from .shared.cutting import cut

_LEFT = "f(x₁) = {f1} < f(x₂) = {f2}, so keep the left half: drop [{b}, {b0}]."
_RIGHT = "f(x₁) = {f1} > f(x₂) = {f2}, so keep the right half: drop [{a0}, {a}]."
_BETWEEN = "f(x₁) = f(x₂) = {f1}, so the minimum is between the probes: keep [{a}, {b}]."
_TIE = "f(x₁) = f(x₂) = {f1}. On a tie the left half is kept: drop [{b}, {b0}]."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Two probes stand δ apart at the middle of the interval. Their values show which way f slopes there, and the
    uphill side is dropped: from the higher probe on, or (cut at the midpoint) exactly half.

    Each step nearly halves the interval but costs two evaluations, which is 1.414 an evaluation against golden
    section's 1.618. With a very small δ, rounding decides the comparison.
    """
    a, b, delta = problem.a, problem.b, _delta(problem)
    reason = "Start with [{a}, {b}]. Two probes will stand δ = {width:size} apart, one on each side of the midpoint."
    yield Move("start", reason, a, b, facts={"width": delta})
    while True:
        middle = (a + b) / 2
        x1, x2 = problem.clamp(middle - delta / 2), problem.clamp(middle + delta / 2)
        if x1 == x2:
            reason = "δ = {width:size} is too small for floating-point numbers near {at}: the two probes coincide."
            raise Failure(Status.STALLED, reason, width=delta, at=middle)
        if problem.cut != "midpoint":
            a, b, move = cut(f, a, x1, x2, b, "dichotomy")
            yield move
            continue
        if not a < middle < b:
            raise exhausted(middle)
        left, right = f.each(x1, x2)
        if left.f > right.f:
            a, reason = middle, _RIGHT
        elif left.f == right.f and a < x1 and x2 < b:
            a, b, reason = x1, x2, _BETWEEN
        else:
            b, reason = middle, _LEFT if left.f < right.f else _TIE
        yield Move("dichotomy", reason, a, b, gap=b - a, probes=(left, right))


def _delta(problem: Problem) -> float:
    return problem.delta or (problem.accuracy or min(DEFAULT_EPS, problem.length / 1000)) / 2


def _lengths(problem: Problem) -> Iterator[float]:
    length, overlap = problem.length, 0 if problem.cut == "midpoint" else _delta(problem)
    while True:
        yield length
        length = (length + overlap) / 2


def _check(problem: Problem) -> None:
    delta = _delta(problem)
    if delta >= problem.length:
        raise InputError(f"delta = {short(delta)} does not fit in an interval of length {short(problem.length)}.")
    if delta >= problem.tolerance and problem.cut != "midpoint" and not problem.budgeted:
        raise InputError(
            f"With delta = {short(delta)} the length never comes down to {short(problem.tolerance)}. "
            "Choose a smaller delta, cut at the midpoint, or give a budget."
        )


METHOD = Method(
    "dichotomy",
    "Dichotomy",
    "Two close probes at the midpoint show the slope",
    moves,
    PAIR,
    options=("stop", "delta", "cut"),
    lengths=_lengths,
    check=_check,
    answers_midpoint=True,
)
