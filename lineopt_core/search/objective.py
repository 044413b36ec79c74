"""f as a method sees it: always to be minimised, counted, held to the budget, and never computed twice."""

import math
import sys
from itertools import pairwise
from typing import Any

from lineopt_core.formula import Formula
from lineopt_core.methods.shared.models import divided_differences

from .problem import Problem
from .step import Failure, Point, Status, make

_SLOPE_SAMPLES = 1025
_BOTTOM = -math.inf


class Spent(Exception):
    """The next evaluation would exceed the budget."""


def _real(value: Any) -> float:
    return math.nan if isinstance(value, complex) else float(value)


class Objective:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._f, self.sign = problem, problem.f, problem.sign
        self._budget = problem.evaluations or sys.maxsize
        self._derivatives: dict[tuple[float, int], float] = {}
        self.known: dict[float, Point] = {}
        self.lowest: Point | None = None
        self.evaluations = self.derivative_evaluations = 0

    def __call__(self, x: float, competes: bool = True) -> Point:
        """A point that only serves a difference does not compete for the answer."""
        if x in self.known:
            _, value = point = self.known[x]
        elif self.evaluations >= self._budget:
            raise Spent
        else:
            self.evaluations += 1
            try:
                value = self._f(x)
                value = self.sign * (value if type(value) is float else _real(value))
            except (ArithmeticError, ValueError) as error:
                said = f"{type(error).__name__}: {error}".replace("{", "(").replace("}", ")")
                raise Failure(Status.UNDEFINED, f"f has no value at x = {{at}} ({said}).", at=x) from error
            if not value > _BOTTOM:
                trouble = "has no value" if math.isnan(value) else "is {fx}"
                raise Failure(Status.UNDEFINED, f"f {trouble} at x = {{at}}, which the method needs.", at=x, fx=value)
            point = self.known[x] = make(Point, (x, value))
        if competes and (self.lowest is None or value < self.lowest.f):
            self.lowest = point
        return point

    def each(self, *xs: float) -> tuple[Point, ...]:
        """Points that are of use only together: the budget pays for all of them or for none."""
        if self.evaluations + len({x for x in xs if x not in self.known}) > self._budget:
            raise Spent
        return tuple(map(self, xs))

    def derivative(self, x: float, order: int = 1) -> float:
        """Exact for a formula; by differences for any other callable."""
        if (x, order) not in self._derivatives:
            exact = isinstance(self._f, Formula) and self._f.derivative
            self._derivatives[x, order] = self.sign * exact(x, order) if exact else self._difference(x, order)
            self.derivative_evaluations += 1
        if math.isnan(value := self._derivatives[x, order]):
            raise Failure(Status.UNDEFINED, f"f{'′″'[order - 1]} has no value at x = {{at}}.", at=x)
        return value

    def steepest(self, a: float, b: float) -> float:
        """An estimate, on the high side, of the largest |f′| on [a, b]."""
        if isinstance(self._f, Formula):
            import numpy as np

            slopes = np.abs(self._f.derivative(np.linspace(a, b, _SLOPE_SAMPLES)))
            self.derivative_evaluations += _SLOPE_SAMPLES
            return 1.05 * float(slopes[np.isfinite(slopes)].max(initial=0))
        cells = int(min(64, self._budget / 4)) or 1
        grid = sorted({self(min(a + (b - a) * i / cells, b)) for i in range(cells + 1)})
        return 1.5 * max(abs(divided_differences(pair)[1]) for pair in pairwise(grid))

    def _difference(self, x: float, order: int) -> float:
        """From the parabola through three close points, which move inward near an end."""
        a, b = self._problem.a, self._problem.b
        # 2e-5 of the scale balances truncation against rounding for f′, and leaves five digits of f″.
        h = min(max(2e-5 * min(b - a, max(1.0, abs(x))), 1e3 * math.ulp(x)), (b - a) / 2)
        centre = min(max(x, a + h), b - h)
        xs = (max(centre - h, a), centre, min(centre + h, b))
        _, slope, bend = divided_differences([self(at, competes=False) for at in xs])
        return slope + bend * (2 * x - xs[0] - xs[1]) if order == 1 else 2 * bend
