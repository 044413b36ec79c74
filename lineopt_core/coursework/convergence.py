"""How fast a run closes in, in theory and in fact."""

from collections.abc import Sequence
from itertools import islice

from lineopt_core.search.problem import ITERATION_CAP, Problem
from lineopt_core.search.step import Step


def planned(problem: Problem, taken: int) -> list[float]:
    """The lengths that theory predicts, from the method's start to its end. `taken` is how many steps it did take."""
    if not (problem.method.lengths and problem.bounded):
        return []
    lengths = []
    most = taken if problem.evaluations else problem.iterations or ITERATION_CAP
    for length in islice(problem.method.lengths(problem), most + 1):
        lengths.append(length)
        if length <= problem.tolerance:
            break
    return lengths


def spent(step: Step, by: str) -> int:
    """`by` is iterations or evaluations."""
    return step.k if by == "iterations" else step.evaluations


def descent(steps: Sequence[Step], target: float | None) -> tuple[str, list[tuple[Step, float]]]:
    """What measures progress, and its positive values: the length or, with no interval, the distance to the target."""
    lengths = [(step, length) for step in steps if (length := step.length)]
    if len(lengths) > 1 or target is None:
        return "length", lengths
    return "error", [(step, abs(step.best.x - target)) for step in steps if step.best and step.best.x != target]
