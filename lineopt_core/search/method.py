"""What the registry knows about a method."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .objective import Objective
from .problem import Problem
from .step import Failure, Move, Status

PAIR = ("x1", "f1", "x2", "f2")
TRIPLE = (*PAIR, "x3", "f3")
TRIAL = ("u", "fu")


@dataclass(frozen=True, eq=False)
class Method:
    name: str
    title: str
    summary: str  # one line for a list
    moves: Callable[[Objective, Problem], Iterator[Move]]  # row 0 first; its docstring is the method's lesson
    columns: tuple[str, ...]
    options: tuple[str, ...] = ()
    ending: str = "The interval is {gap} long, within {eps}."
    rate: str = ""  # its speed in theory, where `lengths` cannot say it
    lengths: Callable[[Problem], Iterator[float]] | None = None  # in theory, from row 0 on
    check: Callable[[Problem], None] | None = None  # raises InputError for a problem that it cannot take
    answers_midpoint: bool = False  # and not the best point
    needs_interval: bool = True
    coarse: bool = False  # so slow that its default eps is a hundredth of the interval
    order: int = 0  # 1 when it steers by f′, which tells points apart long after f has stopped doing so
    draws: int = 0  # 1 when its models, and so its chart, are of f′

    @property
    def lesson(self) -> list[str]:
        """Paragraphs: the idea, then strengths and weaknesses."""
        return [" ".join(paragraph.split()) for paragraph in (self.moves.__doc__ or self.summary).split("\n\n")]


def shrinking(ratio: float) -> Callable[[Problem], Iterator[float]]:
    def lengths(problem: Problem) -> Iterator[float]:
        length = problem.length
        while True:
            yield length
            length /= ratio

    return lengths


def exhausted(x: float) -> Failure:
    reason = "Floating-point numbers near x = {at} are too far apart for another step: ε is finer than they allow."
    return Failure(Status.STALLED, reason, at=x)


def inside(problem: Problem, u: float) -> bool:
    return problem.a <= u <= problem.b and abs(u) < 1e300
