"""Where the global minimisers of a problem are, and what that proves about an answer."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from lineopt_core.intervals.arithmetic import BREAKS, float_above, float_below
from lineopt_core.search import Interval, Problem
from lineopt_core.text.numerals import roundest

from .branch_and_bound import Box, BranchAndBound
from .ground import Ground, OutOfWork

_WORK = 120_000  # operations on intervals: under half a second, and a hundred times what an ordinary formula takes


class Lowest(NamedTuple):
    """These hold however far the search came."""

    places: list[Interval]  # every global minimiser lies in one of them; from left to right
    value: Interval  # of the function being minimised
    is_complete: bool  # the places are as few and as narrow as the arithmetic can make them
    trouble: float | None  # where f may jump or be unbounded, so that it need not have a minimum at all
    is_bottomless: bool = False  # not even a lower bound was found
    level: Sequence[Interval] = ()  # those of the places on which f is constant

    @property
    def is_known(self) -> bool:
        return self.is_complete and self.trouble is None and bool(self.places)

    def near(self, x: float, eps: float) -> list[Interval]:
        """The places that have a point within eps of x."""
        return [(low, high) for low, high in self.places if _is_within(min(max(x, low), high), x, eps)]

    def surrounded(self, x: float, eps: float) -> list[Interval]:
        """The places that lie wholly within eps of x."""
        return [place for place in self.places if all(_is_within(end, x, eps) for end in place)]


@lru_cache(maxsize=8)  # the runs of a comparison share one
def lowest_of(problem: Problem) -> Lowest:
    ground = Ground(problem, _WORK)
    try:
        search = BranchAndBound(ground, newton=True)
    except OutOfWork:
        return Lowest([ground.whole], (-math.inf, math.inf), is_complete=False, trouble=None)
    with suppress(OutOfWork):
        while not search.is_done:
            search.step()
    boxes = [box for box in search.boxes if box.bound <= search.upper]
    least = min((box.bound for box in boxes), default=search.upper)
    value = float_below(least), float_above(search.upper)
    # A continuous function reaches its lower bound. Any other is known to only if a point was found at which it does.
    broken = [box for box in boxes if box.value.flaws & BREAKS and box.bound < search.upper]
    if not search.upper.is_finite():
        broken = boxes  # f was not shown to have a value at any point
    trouble = roundest(*min(broken, key=lambda box: box.bound).ends) if broken else None
    places, flat = joined(boxes), [box.ends for box in boxes if box.is_level and box.ends[0] < box.ends[1]]
    level = [(low, high) for low, high in places if any(low <= first <= high for first, _ in flat)]
    return Lowest(places, value, search.is_done, trouble, is_bottomless=not least.is_finite(), level=level)


def joined(boxes: list[Box]) -> list[Interval]:
    """The stretches that the boxes cover."""
    stretches: list[Interval] = []
    for low, high in sorted(box.ends for box in boxes):
        if stretches and low <= stretches[-1][1]:
            low, high = stretches[-1][0], max(stretches.pop()[1], high)
        stretches.append((low, high))
    return stretches


def _is_within(place: float, x: float, eps: float) -> bool:
    return abs(Fraction(place) - Fraction(x)) <= Fraction(eps)
