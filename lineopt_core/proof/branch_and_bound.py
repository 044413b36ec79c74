"""Moore and Skelboe's branch and bound. It serves the review of every run, and is the method `interval`.

The interval is cut into boxes, on each of which f has a lower bound. A box goes only when it is certain to hold no
global minimiser. So at every step, all of them lie in the boxes that are left.
"""

from bisect import insort
from dataclasses import dataclass
from operator import attrgetter
from typing import Literal, NamedTuple

from lineopt_core.intervals.arithmetic import (
    BREAKS,
    INFINITY,
    VOID,
    ZERO,
    Bound,
    Enclosure,
    add,
    between,
    intersect,
    multiply,
    precision,
    subtract,
)
from lineopt_core.search import Interval

from .ground import Ground


@dataclass(eq=False)
class Box:
    ends: Interval
    value: Enclosure
    slope: Enclosure | None  # None where f may have a hole or a jump, across which a slope says nothing
    made: int  # in which step
    gone: int | None = None

    @property
    def bound(self) -> Bound:
        return self.value.low

    @property
    def is_level(self) -> bool:
        return self.slope is not None and self.slope.low == self.slope.high == ZERO


class Event(NamedTuple):
    kind: Literal["split", "above", "monotone", "end", "void", "narrowed", "kept"]
    boxes: list[Box]  # that the step was about
    at: float | None = None  # a point at which f was found to have a value


class BranchAndBound:
    def __init__(self, ground: Ground, newton: bool = False) -> None:
        """With `newton`, a box on which f is convex shrinks at once to its lowest point, and is not split."""
        self._ground, self._newton, self.steps = ground, newton, 0
        self.upper: Bound = INFINITY  # the least value that f is certain to reach,
        self.best_x: float | None = None  # and where
        self.history: list[Box] = []
        self._open: list[Box] = []  # in the order of their bounds, as are the kept ones
        self._kept: list[Box] = []  # about which nothing more can be learnt
        with precision():
            self._add(self._box(ground.whole))

    @property
    def boxes(self) -> list[Box]:
        return [*self._kept, *self._open]

    @property
    def is_done(self) -> bool:
        return not self._open and all(box.bound <= self.upper for box in self._kept)

    def ties(self, box: Box, rounding: float) -> bool:
        """Nothing in the box is below the best value by more than that share of it; or it is too narrow to tell."""
        with precision():
            is_close = bool(self.upper - box.bound <= abs(self.upper) * rounding)
        return is_close or self._ground.middle(box.ends) is None

    def step(self) -> Event:
        """If it runs out of work, the boxes stay as they were."""
        self.steps += 1
        with precision():
            if beaten := self._take_beaten():
                return Event("above", beaten)
            box = self._open[0]
            event, parts = self._examine(box)
        del self._open[0]
        if event.kind == "kept":
            insort(self._kept, box, key=attrgetter("bound"))
        else:
            box.gone = self.steps
        for part in parts:
            self._add(part)
        return event

    def _take_beaten(self) -> list[Box]:
        beaten = []
        for boxes in (self._open, self._kept):
            while boxes and boxes[-1].bound > self.upper:
                beaten.append(boxes.pop())
        for box in beaten:
            box.gone = self.steps
        return beaten

    def _examine(self, box: Box) -> tuple[Event, list[Box]]:
        """What becomes of the box with the lowest bound, and the boxes that take its place."""
        if box.value.flaws & VOID:
            return Event("void", [box]), []
        middle = self._ground.middle(box.ends)
        if box.slope and box.slope.sign and (found := self._follow_slope(box, box.slope)):
            return found
        if middle is None or box.is_level:
            return Event("kept", [box], self._try_within(box)), []
        if self._newton and (found := self._shrink(box)):
            return found
        (low, high), at_middle = box.ends, self._try(middle)
        halves = [self._box(half, middle, at_middle) for half in ((low, middle), (middle, high))]
        return Event("split", [box], None if at_middle.flaws else middle), halves

    def _follow_slope(self, box: Box, slope: Enclosure) -> tuple[Event, list[Box]] | None:
        """Only its lower end can be a minimiser. The next box has that end too, unless there is no next box."""
        ground, (low, high) = self._ground, box.ends
        if slope.sign > 0:
            end = (low, min(high, ground.a[1])) if low <= ground.a[1] else None
        else:
            end = (max(low, ground.b[0]), high) if high >= ground.b[0] else None
        if end is None and slope.flaws:  # f′ may have no value there, so the next box may fall towards it as well
            end = (low, low) if slope.sign > 0 else (high, high)
        if end is None:
            return Event("monotone", [box]), []
        if end == box.ends:
            return None
        rest = self._box(end)
        return Event("end", [box], self._try_within(rest)), [rest]

    def _shrink(self, box: Box) -> tuple[Event, list[Box]] | None:
        ground, (low, high) = self._ground, box.ends
        if not box.slope or box.slope.flaws or low <= ground.a[1] or high >= ground.b[0]:
            return None
        *_, bend = ground.over(box.ends, order=2)
        if bend.flaws or not bend.sign:
            return None
        lowest = ground.stationary(box.ends, bend) if bend.sign > 0 else None
        if lowest == box.ends:
            return None
        return Event("narrowed", [box]), [self._box(lowest, lowest[0], self._try(lowest[0]))] if lowest else []

    def _box(self, ends: Interval, x: float | None = None, at_x: Enclosure | None = None) -> Box:
        """Given f at a point of it, the mean value theorem gives a second bound, the better one on a narrow box."""
        value, slope = self._ground.over(ends, order=1)
        if value.flaws or slope.flaws & VOID:
            return Box(ends, value, None, self.steps)
        if x is not None and at_x and not slope.flaws & BREAKS:
            value = intersect(value, add(at_x, multiply(slope, subtract(between(*ends), between(x, x)))))
        return Box(ends, value, slope, self.steps)

    def _add(self, box: Box) -> None:
        self.history.append(box)
        insort(self._open, box, key=attrgetter("bound"))

    def _try(self, x: float) -> Enclosure:
        (value,) = self._ground.at(x)
        if self._ground.is_inside(x):
            self._note(x, value)
        return value

    def _try_within(self, box: Box) -> float | None:
        """At its ends, since a narrow box has no other floats. A box that holds A or B is itself a bound on f there."""
        ground, (low, high) = self._ground, box.ends
        if any(low <= first and last <= high for first, last in (ground.a, ground.b)):
            self._note(low if low > ground.a[1] else high, box.value)
        defined = [x for x in dict.fromkeys(box.ends) if ground.is_inside(x) and not self._try(x).flaws]
        return self.best_x if self.best_x in defined else next(iter(defined), None)

    def _note(self, x: float, value: Enclosure) -> None:
        if not value.flaws & ~BREAKS and value.high < self.upper:
            self.upper, self.best_x = value.high, x
