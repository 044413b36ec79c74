"""A point of the graph, and the differences between several."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Point(NamedTuple):
    x: float
    f: float  # of the function being minimised: −f when maximising


def divided_differences(points: Sequence[Point]) -> list[float]:
    """The coefficients of Newton's form of the polynomial through the points; NaN where two share a place."""
    table = [point.f for point in points]
    for order in range(1, len(points)):
        for i in range(len(points) - 1, order - 1, -1):
            table[i] = (table[i] - table[i - 1]) / ((points[i].x - points[i - order].x) or math.nan)
    return table
