"""What the points tried so far say about where the minimum is."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from lineopt_core.search import Point, Problem


class Valley(NamedTuple):
    """The best point, the points beside it that tie with it, and the higher point on each side."""

    best: Point
    ties: Sequence[Point]  # from left to right, the best among them
    left: Point | None  # None until a higher point is found on that side
    right: Point | None
    a: float  # the higher points' places, or else the ends of the problem
    b: float

    @property
    def is_tied(self) -> bool:
        return len(self.ties) > 1

    @property
    def radius(self) -> float:
        """How far the minimiser can be from the best point."""
        return max(self.best.x - self.a, self.b - self.best.x)

    @property
    def widest_gap(self) -> tuple[float, float]:
        places = [self.a, *(tie.x for tie in self.ties), self.b]
        return max(pairwise(places), key=lambda gap: gap[1] - gap[0])

    @property
    def first_inside(self) -> float:
        """The place of the first tie that is not the left end itself."""
        return next(tie.x for tie in self.ties if tie.x > self.a)

    @property
    def leftmost(self) -> tuple[float, float, float]:
        """What golden section would be left with, since on a tie it keeps the left part: an end, a point, an end."""
        return self.a, self.ties[0].x, self.ties[1].x if self.is_tied else self.b


def valley_of(best: Point, points: Sequence[Point], problem: Problem) -> Valley:
    """The points are in order. An equal value beyond a higher point belongs to another valley, and is no tie."""
    higher = [point for point in points if point.f > best.f]
    left = max((point for point in higher if point.x < best.x), default=None)
    right = min((point for point in higher if point.x > best.x), default=None)
    a, b = left.x if left else problem.a, right.x if right else problem.b
    ties = [point for point in points if a <= point.x <= b and point.f == best.f]
    return Valley(best, ties, left, right, a, b)
