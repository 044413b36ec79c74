"""f as a descent sees it: always to be minimised, counted, and held to the budget."""

import math
from typing import NamedTuple

import numpy as np

from lineopt_core.formula.arrays import Array
from lineopt_core.functions import Breakdown
from lineopt_core.functions.field import Field

from .differences import FINEST_STEP, Rounding, differences, steps_at

_SECOND_STEP = 1e-4  # at least, for a difference of gradients that may be differences themselves
_WORTH_REDOING = 10  # times the step: a gradient that was found over so much too short a one has lost a digit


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
        self.blur = 0.0  # the length of gradient that rounded values hid, when it was last found by differences
        self._rounding, self._step = Rounding(), FINEST_STEP

    def __call__(self, x: Array) -> float:
        if not np.isfinite(x).all():
            return math.inf
        if self.evaluations >= self._budget:
            raise OutOfBudget
        self.evaluations += 1
        try:
            value = self.field(x)
        except Breakdown as breakdown:
            self.breakdown = breakdown
            raise
        self._rounding.see(value)
        return self.sign * value

    def gradient(self, x: Array) -> Array:
        exact = self.field.gradient(x)
        gradient = self._by_differences(x) if exact is None else self.sign * exact
        self.derivative_evaluations += 1
        return gradient

    def hessian(self, x: Array) -> Array:
        if formula := self.field.formula:
            self.derivative_evaluations += 1
            return np.asarray(self.sign * np.array(formula.hessian(x.tolist())))
        rough = differences(self.gradient, x, max(_SECOND_STEP, self._step))
        return np.asarray((rough + rough.T) / 2)

    def _by_differences(self, x: Array) -> Array:
        """Only the probes show how many digits f has: a start such as (1, 1) may give a round value by itself."""
        step, gradient = self._step, differences(self, x, self._step)
        self._step = self._rounding.best_step
        if self._step > _WORTH_REDOING * step and np.isfinite(wider := differences(self, x, self._step)).all():
            step, gradient, self._step = self._step, wider, self._rounding.best_step
        self.blur = length(self._rounding.unit / (2 * steps_at(x, step)))
        return gradient


def length(vector: Array) -> float:
    """It does not overflow before the length itself does."""
    return math.hypot(*vector.tolist())
