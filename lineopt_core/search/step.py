"""One iteration: the move that a method yields, and the numbered step that the driver makes of it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

from lineopt_core.text.wrapping import worded

if TYPE_CHECKING:
    from lineopt_core.methods.shared.models import Model

# make(Point, (x, f)) is Point(x, f) at half the cost, for the few places that a cheap f spends its time in.
make = tuple.__new__


class Point(NamedTuple):
    x: float
    f: float  # of the function being minimised: −f when maximising


class Move(NamedTuple):
    kind: str
    reason: str  # a template for `worded`; it may name any of `Step.values` and of `facts`
    a: float | None = None
    b: float | None = None
    gap: float = math.inf  # what the method's stopping rule holds against eps
    trial: Point | None = None  # the one new point, u
    best: Point | None = None  # the method's own choice among points whose values only rounding tells apart
    model: Model | None = None
    facts: Mapping[str, float] | None = None
    probes: tuple[Point, ...] = ()  # compared with each other, from left to right
    df: float | None = None
    d2f: float | None = None


class Status(str, Enum):
    CONVERGED = "converged"
    BUDGET = "budget"
    UNDEFINED = "undefined"
    STALLED = "stalled"
    DIVERGED = "diverged"
    NOT_A_MINIMUM = "not-a-minimum"

    def __str__(self) -> str:
        return self.value

    @property
    def failed(self) -> bool:
        return self not in {"converged", "budget"}


class Failure(Exception):
    """A method cannot go on. The driver makes a last step of it."""

    def __init__(self, status: Status, reason: str, model: Model | None = None, **facts: float) -> None:
        self.status = status
        self.move = Move(status.value, reason, model=model, facts=facts, df=facts.get("df"), d2f=facts.get("d2f"))


class Step(NamedTuple):
    """A row of the trace: what iteration k tried, and the interval left after it."""

    k: int
    evaluations: int
    move: Move
    best: Point | None
    before: tuple[float | None, float | None]  # the interval before this step
    sign: float

    @property
    def kind(self) -> str:
        return self.move.kind

    @property
    def a(self) -> float | None:
        return self.move.a

    @property
    def b(self) -> float | None:
        return self.move.b

    @property
    def length(self) -> float | None:
        return _length(self.a, self.b)

    @property
    def ratio(self) -> float | None:
        previous, length = _length(*self.before), self.length
        return previous / length if previous and length else None

    @property
    def x(self) -> float | None:
        return self.best.x if self.best else None

    @property
    def f(self) -> float | None:
        return self.shown(self.best.f) if self.best else None

    @property
    def explanation(self) -> str:
        known = {name: value for name, value in self.values.items() if isinstance(value, float)}
        facts = {name: self.shown(v) if name[0] in "fd" else v for name, v in (self.move.facts or {}).items()}
        before = {name: end for name, end in zip(("a0", "b0"), self.before, strict=True) if end is not None}
        return worded(self.move.reason, known | before | facts, mirrored=self.sign < 0)

    @property
    def values(self) -> dict[str, float | str | None]:
        """The row by column name: the common columns, then those of the method's that this step has."""
        move, row = self.move, {name: getattr(self, name) for name in COMMON_COLUMNS}
        for index, probe in enumerate(move.probes, 1):
            row[f"x{index}"], row[f"f{index}"] = probe.x, self.shown(probe.f)
        if move.trial:
            row["u"], row["fu"] = move.trial.x, self.shown(move.trial.f)
        return row | {name: self.shown(v) for name, v in (("df", move.df), ("d2f", move.d2f)) if v is not None}

    @property
    def points(self) -> tuple[Point, ...]:
        return (*self.move.probes, self.move.trial) if self.move.trial else self.move.probes

    @property
    def is_chosen(self) -> bool:
        """The method chose this step: it is neither the start nor a failure."""
        return bool(self.k and self.points)

    @property
    def dropped(self) -> list[tuple[float, float]]:
        """The parts of the interval that this step ruled out."""
        parts = ((self.before[0], self.a), (self.b, self.before[1]))
        return [(low, high) for low, high in parts if low is not None and high is not None and low < high]

    def shown(self, value: float) -> float:
        """A value of the minimised function, as one of the user's own."""
        return self.sign * value + 0.0

    def __repr__(self) -> str:
        return f"Step({', '.join(f'{name}={value!r}' for name, value in self.values.items())})"


COMMON_COLUMNS = ("k", "a", "b", "length", "ratio", "x", "f", "evaluations", "kind")


def _length(a: float | None, b: float | None) -> float | None:
    return None if a is None or b is None else b - a
