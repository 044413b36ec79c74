"""What is to be minimised, where, and how."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .method import Method

DEFAULT_EPS = 1e-6
MAX_BUDGET = 100_000
ITERATION_CAP = 10_000  # where a run with no budget stalls


class Problem(NamedTuple):
    """A checked problem, as `pose` makes it. An option that was not given is None; without an interval a, b are ∓∞."""

    f: Callable[[float], float]
    a: float
    b: float
    method: Method
    maximize: bool = False
    eps: float | None = None
    stop: str | None = None
    iterations: int | None = None
    evaluations: int | None = None
    delta: float | None = None
    cut: str | None = None
    x0: float | None = None
    step: float | None = None
    lipschitz: float | None = None

    @property
    def length(self) -> float:
        return self.b - self.a

    @property
    def bounded(self) -> bool:
        return self.b - self.a < math.inf

    @property
    def budgeted(self) -> bool:
        return self.iterations is not None or self.evaluations is not None

    @property
    def sign(self) -> float:
        """Methods always minimise: sign × f."""
        return -1.0 if self.maximize else 1.0

    @property
    def accuracy(self) -> float | None:
        """The eps in force: None when a budget is the only stopping rule."""
        if self.eps or self.budgeted:
            return self.eps
        coarse = self.method.coarse and 0 < self.length < math.inf
        return max(self.length / 100, 5e-324) if coarse else DEFAULT_EPS

    @property
    def tolerance(self) -> float:
        """What a method's gap must come down to."""
        return (self.accuracy or 0.0) * (2 if self.stop == "half-length" else 1)

    @property
    def start(self) -> float:
        return (self.a + self.b) / 2 if self.x0 is None else self.x0

    @property
    def stride(self) -> float:
        """The first step of a march from `start`."""
        return self.step or (self.length if self.bounded else max(1.0, abs(self.start))) / 10

    def clamp(self, x: float) -> float:
        return min(max(x, self.a), self.b)
