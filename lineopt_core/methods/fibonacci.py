import math
from collections.abc import Iterator

from lineopt_core.errors import InputError
from lineopt_core.search.method import PAIR, Method
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Move
from lineopt_core.text.numerals import short

from .shared.cutting import cut, reusing, sections

_F = [1, 1]
while len(_F) <= 90:  # beyond this, ratios of neighbours are the same float
    _F.append(_F[-1] + _F[-2])


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Golden section with a plan. The number of evaluations N is fixed first, and the probes stand at F(N−2)/F(N)
    and F(N−1)/F(N) of the interval, where F is 1, 1, 2, 3, 5, … After N − 2 cuts the probes meet in the middle, and
    one last probe δ to the right makes the last cut.

    No method that only compares values leaves a shorter interval after N evaluations: the length divided by F(N).
    That is up to 17 % better than golden section, at the price of choosing N beforehand.
    """
    a, b, count = problem.a, problem.b, _planned(problem)
    reason = "Start with [{a}, {b}]. The plan is N = {count:count} evaluations, which leave a length of {unit:size}."
    yield Move("start", reason, a, b, facts={"count": count, "unit": _unit(problem)})
    middle = (a + b) / 2
    for low, high, move in sections(f, a, b, map(share, range(count, 2, -1)), "fibonacci"):
        a, middle, b = low, move.best.x if move.best else middle, high
        yield reusing(move)
    _, _, move = cut(f, a, middle, max(middle + _delta(problem), math.nextafter(middle, b)), b, "last")
    yield move._replace(reason=f"The probes have met, so x₂ stands δ to the right. {move.reason}")


def share(n: int) -> float:
    """F(n−2)/F(n): how far in the probes stand when n evaluations of the plan apply to the interval."""
    n = min(n, len(_F) - 1)
    return _F[n - 2] / _F[n]


def _planned(problem: Problem) -> int:
    """N: the least that reaches the tolerance, or what the budget allows."""
    most = min(problem.evaluations or math.inf, (problem.iterations or math.inf) + 1)
    count, unit = 2, problem.length / 2
    # The slack keeps rounding from adding a step when length/eps is itself a Fibonacci number.
    while count < most and unit > max(problem.tolerance * (1 + 1e-12), 5e-324):
        count += 1
        unit *= 1 - share(count)
    return count


def _unit(problem: Problem) -> float:
    return problem.length * math.prod(1 - share(n) for n in range(2, _planned(problem) + 1))


def _delta(problem: Problem) -> float:
    """As wide as the tolerance has room for, since rounding decides between probes that are too close."""
    unit = _unit(problem)
    room = (problem.tolerance - unit) / 2 if problem.tolerance else unit / 100
    return problem.delta or min(max(room, unit / 1000), unit / 10)


def _lengths(problem: Problem) -> Iterator[float]:
    yield (length := problem.length)
    for n in range(_planned(problem), 1, -1):
        yield (length := length * (1 - share(n)))


def _check(problem: Problem) -> None:
    if problem.bounded and problem.delta and problem.delta >= _unit(problem):
        raise InputError(f"delta must be below {short(_unit(problem))}, the plan's last length. Or leave it out.")


METHOD = Method(
    "fibonacci",
    "Fibonacci search",
    "The best cuts for a number of evaluations fixed first",
    moves,
    PAIR,
    options=("stop", "delta"),
    lengths=_lengths,
    check=_check,
    answers_midpoint=True,
)
