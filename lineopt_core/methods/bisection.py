from collections.abc import Iterator

from lineopt_core.search.method import TRIAL, Method, exhausted, shrinking
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Move

from .shared.models import Taylor

RISING = "f′(u) = {df} > 0, so the minimum is to the left: drop [{b}, {b0}]."
FALLING = "f′(u) = {df} < 0, so the minimum is to the right: drop [{a0}, {a}]."
LEVEL = "f′(u) = 0, a tie, so the left part is kept: drop [{b}, {b0}]."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """The sign of f′ at the midpoint says on which side the minimum lies, and the other half is dropped. It is
    dichotomy with the two probes merged into a derivative.

    The ratio is exactly 2 for one derivative, and a sign stays reliable long after values of f have become equal in
    floating point. It needs f′, and makes no use of its size.
    """
    a, b = problem.a, problem.b
    yield Move("start", "Start with [{a}, {b}]. The slope at its midpoint will say which half to keep.", a, b)
    while True:
        u = (a + b) / 2
        if not a < u < b:
            raise exhausted(u)
        trial, df = f(u), f.derivative(u)
        a, b, reason = (u, b, FALLING) if df < 0 else (a, u, RISING if df else LEVEL)
        best = min((f(end) for end in (a, b) if end in f.known), key=lambda point: point.f)
        yield Move(
            "bisection", "At the midpoint u = {u}, " + reason, a, b, b - a, trial, best, Taylor(trial, df), df=df
        )


METHOD = Method(
    "bisection",
    "Bisection on f′",
    "Halve by the sign of f′ at the midpoint",
    moves,
    (*TRIAL, "df"),
    lengths=shrinking(2),
    order=1,
)
