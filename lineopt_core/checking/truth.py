"""What f really is, allowing for the rounding of a printed x and for that of floats."""

import math
from functools import cached_property

import numpy as np

from lineopt_core.analysis.sampled import resolution
from lineopt_core.analysis.shape import shape_of
from lineopt_core.search import Problem

from .cells import Number


class Truth:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.f, self.a, self.b, self.sign = problem, problem.f, problem.a, problem.b, problem.sign

    def value(self, x: Number, order: int = 0) -> Number:
        """With all the slack that x passes on to it."""
        value = self.f.derivative(x.value, order)
        moved = (abs(self.f.derivative(x.value + by, order) - value) for by in (-2 * x.slack, 2 * x.slack))
        return Number(value, max((change for change in moved if not math.isnan(change)), default=0.0))

    def noise(self, x: float, order: int = 0) -> float:
        """Slow, so it is asked only before a fault is named. Another program rounds differently, hence the margin."""
        with np.errstate(all="ignore"):
            noise = float(self.f.sampler(self.a, self.b)(np.array([x]), order, None)[order].noise[0])
        return 4 * noise if math.isfinite(noise) else 0.0

    @cached_property
    def minimisers(self) -> list[tuple[float, float]]:
        """The stretch in which each local one lies, as far as floats can tell. Empty if there are too many to find."""
        shape = shape_of(self.problem)
        dips = [(dip, 4 * resolution(self.f, shape, dip, 0)) for dip in shape.sought(self.sign)]
        stretches = [(dip.low - blur, dip.high + blur) for dip, blur in dips]
        others = [one[:2] for one in (*shape.gaps, *shape.levels)]  # a pit, or a shelf on which ties decide
        return stretches + others if shape.complete else []
