"""A run as the screens see it: it grows in slices, so that a long one never holds up a key."""

import math
import time
from array import array

import numpy as np

from lineopt_core.analysis.review import Review
from lineopt_core.formula.arrays import Array
from lineopt_core.search.driver import Driver, Run
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Step


class LiveRun:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.driver = problem, Driver(problem)
        self.steps: list[Step] = []
        self.kinds: list[str] = []  # of the steps among which the method chose
        self.run: Run | None = None
        self.review: Review | None = None
        self._source = self.driver.steps()
        self._places, self._counts = array("d"), [0]
        self._low, self._high = (problem.a, problem.b) if problem.bounded else (problem.start, problem.start)

    def advance(self, seconds: float) -> None:
        deadline = time.perf_counter() + seconds
        for step in self._source:
            self.add(step)
            if time.perf_counter() > deadline:
                return
        self.run = self.run or self.driver.finish(tuple(self.steps))

    def add(self, step: Step) -> None:
        self.steps.append(step)
        for x, _ in step.points:
            self._places.append(x)
            self._low, self._high = min(self._low, x), max(self._high, x)
        self._counts.append(len(self._places))
        if step.is_chosen and step.kind not in self.kinds:
            self.kinds.append(step.kind)

    def tried_before(self, k: int) -> Array:
        return np.array(self._places[: self._counts[k]])

    @property
    def whole(self) -> tuple[float, float]:
        """The interval or, without one, the ground that the run covers."""
        margin = 0 if self._low < self._high else max(self.problem.stride, 100 * math.ulp(self._low))
        return self._low - margin, self._high + margin
