"""What the values that were paid for say about a costly f and its answer. No further value is asked for."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from lineopt_core.search import Point, Problem, Run
from lineopt_core.search.point import divided_differences
from lineopt_core.text.messages import Message, Value
from lineopt_core.text.numerals import span

from .warnings import Warnings

_ROUNDING = 1e-13  # of f: a long computation loses a few digits, and so small a bump means nothing
_FAINT = 0.02  # of the range of the values: a lower bump is taken for noise, and a higher one for a hill
_NEAR = 0.05  # of the ground that the points cover: so near to the best, a smooth f or a kink bends only upward
_CLEARLY = 2  # times the noise: a value is surely higher only by more than this


def known_points(problem: Problem) -> list[Point]:
    """From left to right, as a method sees them."""
    known = problem.f.known or {}
    return sorted(Point(x, problem.sign * f) for x, f in known.items() if problem.contains(x) and math.isfinite(f))


def about_the_points(run: Run) -> Warnings:
    yield from (("journal", caution) for caution in run.problem.f.cautions)
    if len(points := known_points(run.problem)) < 3:
        return
    best, eps = _lowest(points), run.eps or 0.0
    faint = _FAINT * (max(point.f for point in points) - best.f)
    bumps = list(_bumps(points))
    noise = max([*(height for height, _ in bumps if height <= faint), min(_roughness(points), faint)])
    blurred = [point.x for point in points if point.f <= best.f + _CLEARLY * noise]
    width, stretch = blurred[-1] - blurred[0], span(blurred[0], blurred[-1])
    height, hill = max(bumps, default=(0.0, best))
    if height > faint:
        if run.problem.sign * run.f > best.f + faint and not run.status.failed:
            yield "local-only", Message("A better value is known: f({x}) = {f}.", x=best.x, f=Value(best.f))
        hump = Message(
            "f is {higher|lower} at x = {x} than on both sides of it, so it is not unimodal, or very noisy. "
            "Narrow the interval, or use the method piyavskii."
        )
        yield "not-unimodal", hump.given(x=hill.x)
    elif noise and width > eps:
        noisy = Message(
            "The values look noisy, by about {noise:size}, which hides the {minimum|maximum} anywhere in {stretch}. "
            "Use an ε of {width:size} or more, or compute f more closely."
        )
        yield "noisy", noisy.given(noise=noise, stretch=stretch, width=width)
    elif len(blurred) > 2 and width > eps:
        level = Message(
            "f has the same value all over {stretch}, so ties decided. Print more digits, or use a larger ε."
        )
        yield "precision-floor", level.given(stretch=stretch)
    for end, outermost in ((run.problem.a, points[0]), (run.problem.b, points[-1])):
        if outermost is best and abs(best.x - end) <= eps:
            at_end = Message(
                "The {minimum|maximum} is at the end x = {x}. If that end is not a true limit, move it out."
            )
            yield "boundary", at_end.given(x=end)


def evidence(run: Run) -> Message:
    """All that can be said in the place of a proof."""
    if not (points := known_points(run.problem)):
        return Message()
    best = _lowest(points)
    higher = [point.x for point in points if point.f > best.f]
    low = max((x for x in higher if x < best.x), default=run.problem.a)
    high = min((x for x in higher if x > best.x), default=run.problem.b)
    if math.isinf(high - low):
        return Message("Not proved: the known values do not bracket a {minimum|maximum}.")
    bracket = Message(
        "Not proved. If f is unimodal and its values are exact, the {minimiser|maximiser} is in {stretch}."
    )
    return bracket.given(stretch=span(low, high))


def _lowest(points: Sequence[Point]) -> Point:
    return min(points, key=lambda point: point.f)


def _bumps(points: Sequence[Point]) -> Iterator[tuple[float, Point]]:
    """The points that have a lower one on each side, which no unimodal f allows; and by how much."""
    values = [point.f for point in points]
    from_the_left, from_the_right = accumulate(values, min), list(accumulate(reversed(values), min))[::-1]
    for point, left, right in zip(points, from_the_left, from_the_right, strict=True):
        if (height := point.f - max(left, right)) > _ROUNDING * abs(point.f):
            yield height, point


def _roughness(points: Sequence[Point]) -> float:
    """How far a point near the best stands above its neighbours' chord, if the bend keeps changing its sign.

    A cusp bends downward on both sides, but does not change its mind.
    """
    best, reach = _lowest(points), _NEAR * (points[-1].x - points[0].x)
    near = [point for point in points if abs(point.x - best.x) <= reach]
    rises = [
        -divided_differences((left, middle, right))[2] * (middle.x - left.x) * (right.x - middle.x)
        for left, middle, right in zip(near, near[1:], near[2:], strict=False)
    ]
    rises = [rise for rise in rises if abs(rise) > _ROUNDING * abs(best.f)]
    changes = sum((one > 0) != (other > 0) for one, other in pairwise(rises))
    return max(rises) if changes > 2 else 0.0
