"""The features of f on an interval: minima, maxima, inflections, level stretches, and where it has no value."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from lineopt_core.search import Point
from lineopt_core.text.messages import Message

TOUCHING = 1e-9  # of the interval


class Extremum(NamedTuple):
    x: float
    f: float
    a: float  # from a to b it is the only one of its kind
    b: float
    low: float  # from low to high no point is provably better
    high: float
    noise: float
    level: bool  # f is constant from low to high

    def distance(self, x: float) -> float:
        return max(self.low - x, x - self.high, 0.0) if self.level else abs(x - self.x)


class Gap(NamedTuple):
    low: float
    high: float
    value: float  # NaN, or the infinity that f reaches or tends to; a pole may have a gap for each


class Level(NamedTuple):
    low: float
    high: float
    underflow: bool  # constant only in floating point


@dataclass(frozen=True)
class Shape:
    a: float
    b: float
    minima: list[Extremum]  # lowest first
    maxima: list[Extremum]  # highest first
    inflections: list[Point]  # from left to right; found only when asked for
    gaps: list[Gap]
    levels: list[Level]
    complete: bool
    holes: tuple[float, ...] = ()  # f has no value there, but it has a limit; they are not among the gaps
    argument: Message | None = None  # by which the minima and maxima are proved to be all that there are

    def sought(self, sign: float) -> list[Extremum]:
        return self.minima if sign > 0 else self.maxima

    def bottomless(self, sign: float) -> bool:
        return any(sign * gap.value < 0 for gap in self.gaps)

    def unimodal(self, sign: float) -> bool:
        return len(self.sought(sign)) == 1 and not self.bottomless(sign)

    @property
    def undefined(self) -> list[Gap]:
        """The gaps, with those that touch made one."""
        merged: list[Gap] = []
        for gap in self.gaps:
            if merged and gap.low - merged[-1].high <= TOUCHING * min(self.b - self.a, max(1, abs(gap.low))):
                gap = max(merged.pop(), gap, key=lambda one: (one.high - one.low, math.isinf(one.value)))
            merged.append(gap)
        return merged
