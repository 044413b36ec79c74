"""Which iterations are worked out."""

from collections.abc import Sequence
from typing import Protocol, TypeVar

_FIRST = 2  # the first shows the rule, and the second what is carried over


class _Iteration(Protocol):
    @property
    def kind(self) -> str: ...


T = TypeVar("T", bound=_Iteration)


def instructive(steps: Sequence[T]) -> list[T]:
    """The first ones, and the first of each other kind, since a method may open with steps that are not its own."""
    firsts = {step.kind: step for step in reversed(steps)}
    return [step for index, step in enumerate(steps) if index < _FIRST or step is firsts[step.kind]]
