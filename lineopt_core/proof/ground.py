"""A problem as a proof sees it: always to be minimised, with its ends as they were written, and with limited work."""

import math
import sys

from lineopt_core.intervals.arithmetic import Enclosure, between, constant, divide, negate, precision, subtract
from lineopt_core.intervals.enclosures import Enclosures
from lineopt_core.search import Interval, Problem

_FINEST = 2.0**-64  # of the length, or of 1: near 0 floats go on for 300 decades, and no tolerance follows them there


class OutOfWork(Exception):
    """The work is a count and not a time, so the same input always gets the same verdict."""


class Ground:
    """Call its methods within `precision`."""

    def __init__(self, problem: Problem, work: float = math.inf) -> None:
        enclosures = problem.f.enclosures
        assert enclosures and problem.bounded
        self._enclosures, self._maximize, self._work = enclosures, problem.maximize, work
        self._finest = _FINEST * min(problem.length, 1.0)
        # An end such as 0.1 or π/2 is no float, so it lies between two.
        self.a, self.b = _as_written(problem, problem.a), _as_written(problem, problem.b)

    @property
    def whole(self) -> Interval:
        return self.a[0], self.b[1]

    def over(self, box: Interval, order: int = 0) -> list[Enclosure]:
        self._work -= self._enclosures.operations(order)
        if self._work < 0:
            raise OutOfWork
        found = self._enclosures.over(*box, order)
        return [negate(one) for one in found] if self._maximize else found

    def at(self, x: float, order: int = 0) -> list[Enclosure]:
        return self.over((x, x), order)

    def is_inside(self, x: float) -> bool:
        """For certain."""
        return self.a[1] <= x <= self.b[0]

    def middle(self, box: Interval) -> float | None:
        """None for a box that is too narrow to split. Formulas are often special at 0, so that is preferred."""
        low, high = box
        middle = (low + high) / 2
        if not low < middle < high or high - low <= self._finest:
            return None
        return 0.0 if low < 0 < high and abs(middle) < (high - low) / 4 else middle

    def stationary(self, box: Interval, bend: Enclosure) -> Interval | None:
        """The narrow stretch in which f′ may be 0, if any. `bend` encloses f″ on the box, and has one sign.

        Newton's step, in intervals: by the mean value theorem, a zero of f′ lies in c − f′(c)/f″(box).
        """
        while (centre := self.middle(box)) is not None:
            _, slope = self.at(centre, order=1)
            low, high = subtract(between(centre, centre), divide(slope, bend)).floats
            narrower = max(low, box[0]), min(high, box[1])
            if narrower[0] > narrower[1]:
                return None
            if narrower == box:
                break
            box = narrower
            if self.middle(box) is not None:
                *_, tighter = self.over(box, order=2)
                bend = tighter if tighter.sign else bend
        return box


def _as_written(problem: Problem, end: float) -> Interval:
    """A plain float stands for itself and for the decimal number that prints as it.

    One that needs all of its digits, as math.pi does, stands for anything within a rounding of it.
    """
    with precision():
        written = [Enclosures(formula.tree).over(0, 0)[0] for formula in problem.written_ends if formula(0.0) == end]
        found = [one for one in written if not one.flaws] or [constant(repr(end))]
        places = [place for one in found for place in one.floats]
    if not end.is_integer() and float(f"{end:.{sys.float_info.dig}g}") != end:
        places += [math.nextafter(end, -math.inf), math.nextafter(end, math.inf)]
    return min(places), max(places)
