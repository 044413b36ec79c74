"""The simple curves that methods put in the place of f, kept so that they can be drawn."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from lineopt_core.search.step import Point


class Model(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def through(self) -> Sequence[Point]:
        """The points that it was fitted to."""

    def at(self, x: float) -> float: ...


class Polynomial(NamedTuple):
    """The polynomial through some points."""

    through: Sequence[Point]

    @property
    def name(self) -> str:
        return {2: "chord", 3: "parabola", 4: "cubic", 5: "quartic"}.get(len(self.through), "polynomial")

    def at(self, x: float) -> float:
        value = 0.0
        for point, coefficient in zip(self.through[::-1], divided_differences(self.through)[::-1], strict=True):
            value = value * (x - point.x) + coefficient
        return value


class Taylor(NamedTuple):
    """The tangent at a point or, given f″, the parabola that touches f there."""

    point: Point
    df: float
    d2f: float | None = None

    @property
    def name(self) -> str:
        return "tangent" if self.d2f is None else "parabola"

    @property
    def through(self) -> Sequence[Point]:
        return (self.point,)

    def at(self, x: float) -> float:
        offset = x - self.point.x
        return self.point.f + offset * (self.df + offset * (self.d2f or 0.0) / 2)


def divided_differences(points: Sequence[Point]) -> list[float]:
    """The coefficients of Newton's form of the polynomial through the points; NaN where two share a place."""
    table = [point.f for point in points]
    for order in range(1, len(points)):
        for i in range(len(points) - 1, order - 1, -1):
            table[i] = (table[i] - table[i - 1]) / ((points[i].x - points[i - order].x) or math.nan)
    return table


def vertex(triple: Sequence[Point]) -> tuple[float, float]:
    """Where the parabola through three points turns, and half its second derivative; NaN if it never turns."""
    _, slope, bend = divided_differences(triple)
    if not (bend and math.isfinite(bend)):
        return math.nan, math.nan
    return (triple[0].x + triple[1].x) / 2 - slope / bend / 2, bend
