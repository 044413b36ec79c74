import math
from collections.abc import Iterator

from lineopt_core.search.method import TRIAL, Method
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Failure, Move, Point, Status

from .bisection import FALLING, LEVEL, RISING
from .shared.models import Polynomial

_ENDS = "f′ is {da} at a and {db} at b"


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """The minimum is a zero of f′. Draw the chord of f′ between the two ends, try the point where it crosses zero,
    and keep the part on which f′ still changes sign. The chart shows f′, not f.

    It uses the size of f′ as well as its sign, and a parabola takes it one step. Where f′ is curved one end sticks,
    the points creep, and two in a row can agree far from the minimum.
    """
    left, right = (Point(x, f.derivative(x)) for x in (problem.a, problem.b))  # points of f′
    facts = {"da": left.f, "db": right.f}
    if not left.f < 0 < right.f:
        yield _at_an_end(f, left, right)
        return
    yield Move("start", _ENDS + ". It changes sign, so a minimum lies between.", left.x, right.x, facts=facts)
    previous = math.inf
    while True:
        if math.isinf(right.f - left.f):
            raise Failure(Status.STALLED, "f′ is infinite at an end, so there is no chord. Move that end inward.")
        chord = Polynomial((left, right))
        u = min(left.x + (right.x - left.x) * (left.f / (left.f - right.f)), right.x)
        trial, df = f(u), f.derivative(u)
        left, right, reason = (
            (Point(u, df), right, FALLING) if df < 0 else (left, Point(u, df), RISING if df else LEVEL)
        )
        reason = "The chord of f′ crosses zero at u = {u}. " + (reason if u != previous else "That is the same point.")
        yield Move("secant", reason, left.x, right.x, abs(u - previous), trial, trial, chord, df=df)
        previous = u


def _at_an_end(f: Objective, left: Point, right: Point) -> Move:
    """With no change of sign from minus to plus, only an end can be the minimum of a unimodal f."""
    facts = {"da": left.f, "db": right.f}
    nudge = (right.x - left.x) * 1e-6  # where an end is level, the slope just inside it decides
    ends = [end.x for end, way in ((left, 1), (right, -1)) if way * (end.f or f.derivative(end.x + way * nudge)) >= 0]
    if not ends or left.f > 0 > right.f:
        reason = _ENDS + ", so the chord leads to a point that is no minimum. Choose a narrower interval."
        raise Failure(Status.NOT_A_MINIMUM, reason, Polynomial((left, right)), **facts)
    reason = _ENDS + ". With no change of sign to follow, the minimum is at the end u = {u}."
    return Move("start", reason, ends[0], ends[0], 0.0, f(ends[0]), facts=facts)


METHOD = Method(
    "secant",
    "Secant on f′",
    "The zero of the chord of f′, keeping the sign change",
    moves,
    (*TRIAL, "df"),
    ending="The last two points are {gap} apart, within {eps}.",
    rate="linear if an end sticks",
    order=1,
    draws=1,
)
