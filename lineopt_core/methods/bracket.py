import math
from collections.abc import Iterator

from lineopt_core.search.method import TRIAL, Method, exhausted, inside
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Failure, Move, Point, Status

_FAR = 1e18  # times the start's scale: by then the start itself is lost in rounding
_ON = "f({u}) = {fu} ≤ {fx}: f has not turned yet, so double the step and go on."
_TURN = "f({u}) = {fu} ≥ {fx}: not downhill to the right, so try the left."
_FOUND = "f({u}) = {fu} ≥ {fx}. The best point's two neighbours bracket a minimum: [{a}, {b}]."
_AT_END = "The search has reached the end of the interval, so the minimum is in [{a}, {b}]."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Swann's search for an interval. From x0 go downhill, doubling the step each time, until f rises. The best
    point is then lower than its two neighbours, so there is a minimum between them.

    It reaches a far minimum in few steps, and gives the other methods their interval. It does not narrow that
    interval, and a long stride can jump over a valley.
    """
    h, best = problem.stride, f(problem.start)
    if best.x + h == best.x:
        raise exhausted(best.x)
    reason = "Start at u = {u}, where f = {fu}, with a step of {width:size}."
    yield Move("start", reason, trial=best, facts={"width": h})
    behind, ahead = best, f(problem.clamp(best.x + h))
    if ahead.f >= best.f:
        if ahead is not best:
            yield Move("bracket", _TURN, trial=ahead, facts={"fx": best.f})
        h, behind, ahead = -h, ahead, f(problem.clamp(best.x - h))
    while ahead.f < best.f or (ahead.f == best.f and ahead is not best):
        if behind.f == best.f == ahead.f and behind is not best:
            raise Failure(Status.STALLED, "f = {fx} at three points in a row, and that is no bracket.", fx=best.f)
        if ahead.x in (problem.a, problem.b):
            yield _found(_AT_END, best, ahead, ahead)
            return
        yield Move("bracket", _ON, trial=ahead, facts={"fx": best.f})
        h, behind, best = 2 * h, best, ahead
        u = problem.clamp(best.x + h)
        if not (inside(problem, u) and (problem.bounded or abs(h) < _FAR * max(1, abs(problem.start), problem.stride))):
            raise Failure(Status.DIVERGED, "f is still falling at x = {at}: it seems to have no minimum.", at=best.x)
        ahead = f(u)
    if math.isinf(best.f):
        raise Failure(Status.STALLED, "f is infinite all around the start, and that is no bracket.")
    yield _found(_AT_END if best in (ahead, behind) else _FOUND, behind, best, ahead)


def _found(reason: str, behind: Point, best: Point, ahead: Point) -> Move:
    a, b = sorted((behind.x, ahead.x))
    return Move("bracket", reason, a, b, gap=0.0, trial=ahead, best=best, facts={"fx": best.f})


METHOD = Method(
    "bracket",
    "Swann's bracketing",
    "Finds an interval from a start point",
    moves,
    TRIAL,
    options=("x0", "step"),
    ending="A minimum is bracketed.",
    rate="doubling steps",
    needs_interval=False,
)
