import heapq
import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter

from lineopt_core.search.method import TRIAL, Method, exhausted
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Failure, Move, Point, Status

_GIVEN = "With slopes of at most L = {slope}, f cannot lie below the saw-tooth from the two ends."
_ESTIMATED = "L = {slope} is estimated from the slope of f. If it holds, f cannot lie below the saw-tooth."
_STEP = "The saw-tooth's lowest corner is {fcorner}, at u = {u}. There f = {fu}, which splits the tooth in two."
_RAISED = " f is steeper here than was estimated, so L becomes {slope:size}."
_TOO_SMALL = "Near x = {at} the slope of f is {seen}, more than L = {slope}, so the saw-tooth is no bound. Raise L."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """If |f′| ≤ L, then f lies above the two lines of slope ±L through any of its points. Together these lines make
    a saw-tooth under the whole graph. Its lowest corner is where f could be lowest, so that is the next point.

    It finds the global minimum among any number of valleys. It is slow close to a smooth minimum, the slower the
    larger L is, and an L that is too small voids the guarantee.
    """
    points = list(f.each(problem.a, problem.b))
    slope = problem.lipschitz or max(f.steepest(problem.a, problem.b), 1.05 * _steepness(*points)) or 1.0
    _hold_to(slope, *points)
    reason = _GIVEN if problem.lipschitz else _ESTIMATED
    yield Move("start", reason, model=SawTooth(points, 2, slope), facts={"slope": slope})
    teeth = [_tooth(points[0], points[1], slope)]
    while True:
        depth, u, left, right = heapq.heappop(teeth)
        model, trial, reason = SawTooth(points, len(points), slope), f(u), _STEP
        if trial in (left, right):  # the corner is on the graph, so nothing can be lower
            if right.x - left.x < 4 * math.ulp(u):
                raise exhausted(u)
            yield Move(
                "corner", "The lowest corner, u = {u}, is on the graph itself.", None, None, 0, trial, model=model
            )
            return
        points.append(trial)
        steepness = max(_steepness(left, trial), _steepness(trial, right))
        if steepness > slope and not problem.lipschitz:
            slope, reason = 1.5 * steepness, reason + _RAISED
            teeth = sorted(_tooth(*pair, slope) for pair in pairwise(sorted(points)))
        else:
            heapq.heappush(teeth, _tooth(left, trial, slope))
            heapq.heappush(teeth, _tooth(trial, right, slope))
        _hold_to(slope, left, trial, right)
        facts = {"fcorner": depth, "slope": slope}
        yield Move("corner", reason, gap=right.x - left.x, trial=trial, model=model, facts=facts)


def _tooth(left: Point, right: Point, slope: float) -> tuple[float, float, Point, Point]:
    """The depth and the place of the corner between two neighbours."""
    u = (left.x + right.x) / 2 + (left.f - right.f) / slope / 2
    return (left.f + right.f - slope * (right.x - left.x)) / 2, min(max(u, left.x), right.x), left, right


def _steepness(left: Point, right: Point) -> float:
    """The slope of the chord, less what rounding may have added to it."""
    rounding = 4 * math.ulp(max(abs(left.f), abs(right.f)))
    return (abs(right.f - left.f) - rounding) / (right.x - left.x)


def _hold_to(slope: float, *points: Point) -> None:
    for left, right in pairwise(points):
        if not math.isfinite(slope * (right.x - left.x) + left.f + right.f):
            raise Failure(Status.STALLED, "f is too steep near x = {at} for any saw-tooth to bound it.", at=left.x)
        if (seen := _steepness(left, right)) > slope * (1 + 1e-9):
            raise Failure(Status.STALLED, _TOO_SMALL, at=(left.x + right.x) / 2, seen=seen, slope=slope)


@dataclass(frozen=True, eq=False)
class SawTooth:
    """The bound from the first `count` points. All steps share one growing list, so a trace stays linear in size."""

    points: Sequence[Point]
    count: int
    slope: float
    name = "saw-tooth"
    through = ()

    def at(self, x: float) -> float:
        points = _in_order(self)
        after = bisect(points, (x,))
        return max(point.f - self.slope * abs(x - point.x) for point in points[max(after - 1, 0) : after + 1])


@lru_cache(maxsize=2)
def _in_order(saw: SawTooth) -> list[Point]:
    return sorted(saw.points[: saw.count], key=itemgetter(0))


METHOD = Method(
    "piyavskii",
    "Piyavskii's saw-tooth",
    "Global: the lowest corner of a bound under f",
    moves,
    TRIAL,
    options=("lipschitz",),
    ending="The lowest corner's neighbours are {gap} apart, within {eps}.",
    rate="global, and slow",
    coarse=True,
)
