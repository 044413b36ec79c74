from collections.abc import Iterator

from lineopt_core.search.method import TRIAL, TRIPLE, Method, exhausted, inside
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Failure, Move, Point, Status

from .parabola import VERTEX
from .shared.models import Polynomial, vertex
from .spi import OUTSIDE

_START = "From {origin}, step h = {width:size}; then on by another h if f fell, or else back the other way."
_WITHIN = VERTEX + ", where f = {fu}. It is within the triple: keep the best point and its two neighbours."
_BEYOND = VERTEX + ", where f = {fu}. It is outside the triple, so the search starts again there."
_AT_VERTEX = "A new triple around the vertex {origin}, with the same step h = {width:size}."
_AT_BEST = "The parabola was flat or opened downward, so start again from the best point, {origin}."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """From x0 take a step h, and a second one downhill, then go to the vertex of the parabola through the three
    points. A vertex within the triple refines it. A vertex outside becomes the centre of a new triple.

    It needs no interval, only a start, and is quick from a good one. From a poor one it wanders, and it ends in
    whichever valley it happens upon.
    """
    kind, reason, origin, model = "start", _START, problem.start, None
    h = min(problem.stride, problem.length / 2)
    while True:
        triple = _triple_at(f, problem, origin, h)
        yield Move(kind, reason, model=model, probes=triple, facts={"origin": origin, "width": h})
        kind = "restart"
        while True:
            (u, bend), model, best = vertex(triple), Polynomial(triple), min(triple, key=_value)
            if not bend > 0:
                origin, reason = best.x, _AT_BEST
                break
            if not inside(problem, u):
                raise Failure(Status.DIVERGED, OUTSIDE, model, at=u)
            trial, within = f(u), triple[0].x <= u <= triple[2].x
            reason = _WITHIN if within else _BEYOND
            yield Move("parabolic", reason, gap=abs(u - best.x), trial=trial, model=model, probes=triple)
            if not within:
                origin, reason, model = u, _AT_VERTEX, None
                break
            points = sorted({*triple, trial})
            first = min(max(points.index(min(points, key=_value)) - 1, 0), len(points) - 3)
            triple = tuple(points[first : first + 3])


def _triple_at(f: Objective, problem: Problem, x: float, h: float) -> tuple[Point, ...]:
    """Near an end, the steps that would leave the interval turn inward."""
    h = h if inside(problem, x + h) else -h
    if x + h / 2 in (x, x + h):
        raise exhausted(x)
    first, second = f.each(x, problem.clamp(x + h))
    choices = (x + 2 * h, x - h) if second.f < first.f else (x - h, x + 2 * h)
    third = next((choice for choice in choices if inside(problem, choice)), x + h / 2)
    return tuple(sorted((first, second, f(third))))


def _value(point: Point) -> float:
    return point.f


METHOD = Method(
    "powell",
    "Powell's method",
    "Parabolas from a start point and a step",
    moves,
    (*TRIPLE, *TRIAL),
    options=("x0", "step"),
    ending="The vertex is {gap} from the best point, within {eps}.",
    rate="superlinear at best",
    needs_interval=False,
)
