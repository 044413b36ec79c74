"""Derivatives by central differences, over a step that suits the digits that f is given with."""

import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from lineopt_core.formula.arrays import Array

FINEST_STEP = 6e-6  # of a coordinate's size: the cube root of a float's rounding
_WIDEST_STEP = 0.1  # beyond it, a difference says little of the point itself
_FULL_DIGITS = 14  # a value with so many was not rounded for printing
_SINGLE_DIGITS = 7  # what single precision holds, however many are printed


class Rounding:
    """What the values of f show of their own rounding, as when a program prints three decimals or six digits."""

    def __init__(self) -> None:
        self._digits, self._last_place = 0, math.inf  # the most, and the finest, that any value has had
        self._first = self._latest = 0.0  # sizes

    def see(self, value: float) -> None:
        if self._digits >= _FULL_DIGITS or not value or not math.isfinite(value):
            return
        is_single = abs(value) < 1e38 and float(np.float32(value)) == value
        _, digits, exponent = (
            Decimal(f"{value:.{_SINGLE_DIGITS}g}" if is_single else repr(value)).normalize().as_tuple()
        )
        self._digits, self._last_place = max(self._digits, len(digits)), min(self._last_place, 10.0 ** int(exponent))
        self._first, self._latest = self._first or abs(value), abs(value)

    @property
    def unit(self) -> float:
        """Of the last digit, near the latest value. It is 0 for an f that has all of a float's digits."""
        if not 0 < self._digits < _FULL_DIGITS:
            return 0.0
        return max(self._last_place, self._latest * 10.0**-self._digits)

    @property
    def best_step(self) -> float:
        """Rounding's part of the error falls as 1/h, and the curve's part grows as h²."""
        return min(max(float((self.unit / (self._first or 1)) ** (1 / 3)), FINEST_STEP), _WIDEST_STEP)


def steps_at(x: Array, share: float) -> Array:
    steps: Array = share * np.maximum(np.abs(x), 1)
    return steps


def differences(g: Callable[[Array], Any], x: Array, share: float) -> Array:
    steps = steps_at(x, share)
    return np.array([(g(x + shift) - g(x - shift)) / (2 * h) for h, shift in zip(steps, np.diag(steps), strict=True)])
