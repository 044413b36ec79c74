"""f as a descent sees it: always to be minimised, counted, and held to the budget."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from lineopt_core.formula.arrays import Array
from lineopt_core.functions import Breakdown
from lineopt_core.functions.field import Field

_STEP = 6e-6  # of a coordinate's size: the cube root of rounding, which is best for a central difference
_SECOND_STEP = 1e-4  # for a difference of gradients that may be differences themselves


class OutOfBudget(Exception):
    """The descent's budget is spent. Unlike `Spent`, it passes through the driver of a line search."""


class Iterate(NamedTuple):
    x: Array
    f: float
    gradient: Array


class Objective:
    def __init__(self, field: Field, sign: float, budget: int | None = None) -> None:
        self.field, self.sign, self._budget = field, sign, budget or math.inf
        self.evaluations = self.derivative_evaluations = 0
        self.breakdown: Breakdown | None = None  # a search would take it for its own failure, and the descent go on

    def __call__(self, x: Array) -> float:
        if not np.isfinite(x).all():
            return math.inf
        if self.evaluations >= self._budget:
            raise OutOfBudget
        self.evaluations += 1
        try:
            return self.sign * self.field(x)
        except Breakdown as breakdown:
            self.breakdown = breakdown
            raise

    def gradient(self, x: Array) -> Array:
        exact = self.field.gradient(x)
        gradient = _differences(self, x, _STEP) if exact is None else self.sign * exact
        self.derivative_evaluations += 1
        return gradient

    def hessian(self, x: Array) -> Array:
        if formula := self.field.formula:
            self.derivative_evaluations += 1
            return np.asarray(self.sign * np.array(formula.hessian(x.tolist())))
        rough = _differences(self.gradient, x, _SECOND_STEP)
        return np.asarray((rough + rough.T) / 2)


def length(vector: Array) -> float:
    """It does not overflow before the length itself does."""
    return math.hypot(*vector.tolist())


def _differences(g: Callable[[Array], Any], x: Array, share: float) -> Array:
    steps = share * np.maximum(np.abs(x), 1)
    return np.array([(g(x + shift) - g(x - shift)) / (2 * h) for h, shift in zip(steps, np.diag(steps), strict=True)])
