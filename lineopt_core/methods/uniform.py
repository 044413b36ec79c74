import math
from collections.abc import Iterator

from lineopt_core.errors import InputError
from lineopt_core.search.method import TRIAL, Method, exhausted
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import ITERATION_CAP, Problem
from lineopt_core.search.step import Move
from lineopt_core.text.numerals import magnitude, short

_START = "A grid of {count:count} points, {width:size} apart, begins at u = {u}, where f = {fu}."
_BETTER = "f({u}) = {fu} < {fx}: the best point so far."
_WORSE = "f({u}) = {fu} ≥ {fx}, so the best point is still {x}."
_DONE = " The grid is done: the minimum is between the best point's neighbours, in [{a}, {b}]."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Evaluate f on an even grid whose spacing is at most ε, and take the lowest point. No value has any bearing on
    where the next point goes.

    It sees every valley that is wider than the spacing, so f need not be unimodal. But each further digit costs ten
    times the evaluations, where golden section needs five more.
    """
    cells = int(_cells(problem))
    spacing = problem.length / cells
    best = trial = f(problem.a)
    yield Move("start", _START, trial=best, facts={"count": cells + 1, "width": spacing})
    for i in range(1, cells + 1):
        u = problem.b if i == cells else problem.a + problem.length * (i / cells)
        if u <= trial.x:
            raise exhausted(u)
        trial, facts = f(u), {"fx": best.f}
        best, reason = (trial, _BETTER) if trial.f < best.f else (best, _WORSE)
        if i < cells:
            yield Move("grid", reason, trial=trial, facts=facts)
    a, b = problem.clamp(best.x - spacing), problem.clamp(best.x + spacing)
    yield Move("grid", reason + _DONE, a, b, spacing * (1 - 1e-12), trial, facts=facts)


def _cells(problem: Problem) -> float:
    """The slack keeps rounding from adding a point when eps divides the length."""
    needed = problem.length / problem.tolerance * (1 - 1e-12) if problem.tolerance else math.inf
    allowed = min((problem.evaluations or math.inf) - 1, problem.iterations or math.inf)
    return max(1, min(math.ceil(min(needed, 1e300)), allowed))


def _check(problem: Problem) -> None:
    if problem.bounded and not problem.budgeted and _cells(problem) > ITERATION_CAP:
        finest = problem.length / ITERATION_CAP
        unit = 10.0 ** (magnitude(finest) - 1)
        raise InputError(
            f"A grid that fine has {short(_cells(problem) + 1)} points, past the limit of {ITERATION_CAP:,} "
            f"iterations. eps = {short(math.ceil(finest / unit * (1 - 1e-13)) * unit)} would fit."
        )


METHOD = Method(
    "uniform",
    "Uniform search",
    "Every point of an even grid",
    moves,
    TRIAL,
    ending="The grid's spacing is {gap}, within {eps}.",
    rate="error ∝ 1/N",
    check=_check,
    coarse=True,
)
