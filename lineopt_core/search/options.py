"""The stopping rule, and the options of the methods."""

from typing import Any, NamedTuple

from .problem import Problem

DEFAULT_EPS = 1e-6
MAX_BUDGET = 100_000  # a trace this long still fits in memory and on a screen's scroll
ITERATION_CAP = 10_000  # where a run with no budget stalls


class Options(NamedTuple):
    """None stands for an option that was not given."""

    eps: float | None = None
    stop: str | None = None
    delta: float | None = None
    cut: str | None = None
    x0: float | None = None
    step: float | None = None
    lipschitz: float | None = None
    iterations: int | None = None
    evaluations: int | None = None
    c1: float | None = None  # this and the next two are for line searches
    c2: float | None = None
    shrink: float | None = None

    @property
    def given(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value is not None}

    @property
    def budgeted(self) -> bool:
        return self.iterations is not None or self.evaluations is not None

    @property
    def tolerance(self) -> float:
        """What a method's gap must come down to: 0 when a budget is the only stopping rule."""
        return (self.eps or 0.0) * (2 if self.stop == "half-length" else 1)

    def start(self, problem: Problem) -> float:
        """Without x0, the midpoint. A line or a ray has none, and starts as near to 0 as it can."""
        if self.x0 is not None:
            return self.x0
        return (problem.a + problem.b) / 2 if problem.bounded else problem.clamp(0.0)

    def stride(self, problem: Problem) -> float:
        """The first step of a march from the start: a tenth of the interval, or of the start's own size."""
        return self.step or (problem.length if problem.bounded else max(1.0, abs(self.start(problem)))) / 10
