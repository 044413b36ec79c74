import heapq
import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter

from lineopt_core.search import (
    TRIAL,
    Failure,
    Method,
    Move,
    Needs,
    Objective,
    Options,
    Pin,
    Point,
    Problem,
    Status,
    exhausted,
)
from lineopt_core.text.messages import Message, Value

_LESSON = (
    Message(
        "If |f′| ≤ L, then f lies above the two lines of slope ±L through any of its points. Together these lines make "
        "a saw-tooth under the whole graph. Its lowest corner is where f could be lowest, so that is the next point."
    ),
    Message(
        "It finds the global minimum among any number of valleys. It is slow close to a smooth minimum, the slower the "
        "larger L is, and an L that is too small voids the guarantee."
    ),
)
_GIVEN = Message("With slopes of at most L = {slope}, f cannot lie {below|above} the saw-tooth from the two ends.")
_ESTIMATED = Message(
    "L = {slope} is estimated from the slope of f. If it holds, f cannot lie {below|above} the saw-tooth."
)
_STEP = Message(
    "The saw-tooth's {lowest|highest} corner is {depth}, at u = {u}. There f = {fu}, which splits the tooth in two."
)
_CORNER = Message("{lowest|highest} corner")
_ON_THE_GRAPH = Message("The {lowest|highest} corner, u = {u}, is on the graph itself.")
_RAISED = Message("f is steeper here than was estimated, so L becomes {slope:size}.")
_TOO_SMALL = Message(
    "Near x = {at} the slope of f is {seen}, more than L = {slope}, so the saw-tooth is no bound. Raise L."
)
_TOO_STEEP = Message("f is too steep near x = {at} for any saw-tooth to bound it.")

_SLACK = 1 + 1e-9  # so that an L which is exactly f's slope is not refused for a rounding


def moves(f: Objective, problem: Problem, options: Options) -> Iterator[Move]:
    points = list(f.each(problem.a, problem.b))
    slope = options.lipschitz or max(f.steepest(problem.a, problem.b), 1.05 * _steepness(*points)) or 1.0
    _hold_to(slope, *points)
    reason = _GIVEN if options.lipschitz else _ESTIMATED
    yield Move("start", reason.given(slope=slope), model=SawTooth(points, 2, slope))
    teeth = [_tooth(points[0], points[1], slope)]
    while True:
        depth, u, left, right = heapq.heappop(teeth)
        model, trial, reason = SawTooth(points, len(points), slope), f(u), _STEP
        if trial in (left, right):  # the corner is on the graph, so nothing can be lower
            if right.x - left.x < 4 * math.ulp(u):
                raise exhausted(u)
            yield Move("corner", _ON_THE_GRAPH, gap=0.0, trial=trial, model=model)
            return
        points.append(trial)
        steepness = max(_steepness(left, trial), _steepness(trial, right))
        if steepness > slope and not options.lipschitz:
            slope, reason = 1.5 * steepness, reason + _RAISED
            teeth = sorted(_tooth(*pair, slope) for pair in pairwise(sorted(points)))
        else:
            heapq.heappush(teeth, _tooth(left, trial, slope))
            heapq.heappush(teeth, _tooth(trial, right, slope))
        _hold_to(slope, left, trial, right)
        reason = reason.given(depth=Value(depth), slope=slope)
        yield Move("corner", reason, gap=right.x - left.x, trial=trial, model=model, pins=(Pin(u, _CORNER),))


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
            raise Failure(Status.STALLED, _TOO_STEEP.given(at=left.x))
        seen = _steepness(left, right)
        if seen > slope * _SLACK:
            raise Failure(Status.STALLED, _TOO_SMALL.given(at=(left.x + right.x) / 2, seen=seen, slope=slope))


@dataclass(frozen=True, eq=False)
class SawTooth:
    """The bound from the first `count` points. All steps share one growing list, so a trace stays linear in size."""

    points: Sequence[Point]
    count: int
    slope: float
    name = Message("saw-tooth")
    through = ()

    def at(self, x: float) -> float:
        points = _in_order(self)
        after = bisect(points, (x,))
        return max(point.f - self.slope * abs(x - point.x) for point in points[max(after - 1, 0) : after + 1])


@lru_cache(maxsize=2)
def _in_order(saw: SawTooth) -> list[Point]:
    return sorted(saw.points[: saw.count], key=itemgetter(0))


METHOD = Method(
    name="piyavskii",
    title=Message("Piyavskii's saw-tooth"),
    aliases=("Piyavsky", "Shubert", "Piyavskii-Shubert", "Пиявского", "ломаных"),
    summary=Message("Global: the lowest corner of a bound under f"),
    lesson=_LESSON,
    moves=moves,
    columns=TRIAL,
    needs=Needs.BOUND,
    options=("lipschitz",),
    ending=Message("The {lowest|highest} corner's neighbours are {gap:size} apart, within {bound}."),
    rate=Message("global, and slow"),
    coarse=True,
)
