import math
from collections.abc import Iterator

from lineopt_core.search.method import TRIAL, TRIPLE, Method, inside
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Failure, Move, Status

from .parabola import VERTEX, degenerate
from .shared.models import Polynomial, vertex

OUTSIDE = "The parabola has its vertex at {at}, outside the interval."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Fit a parabola to three points, try its vertex, and keep the three lowest of the four, whether they bracket the
    minimum or not. It starts from the two ends and the midpoint, or x0.

    Free of the bracket, no end sticks, and close to a smooth minimum the order of convergence is 1.32. Further away
    nothing holds it: the parabola may open downward or point far outside.
    """
    triple = f.each(problem.a, problem.start, problem.b)
    yield Move("start", "Start from {x1}, {x2} and {x3}. A parabola through them comes next.", probes=triple)
    previous = math.inf
    while True:
        (u, bend), model = vertex(triple), Polynomial(triple)
        if math.isnan(u):
            raise degenerate(triple)
        if bend < 0:
            raise Failure(
                Status.NOT_A_MINIMUM, "The parabola opens downward: its vertex {at} is a maximum.", model, at=u
            )
        if not inside(problem, u):
            raise Failure(Status.DIVERGED, OUTSIDE, model, at=u)
        trial = f(u)
        *kept, worst = sorted({*triple, trial}, key=lambda point: (point.f, point.x))
        if trial in triple:
            reason, kept = ", one of the three points, so nothing changes.", list(triple)
        elif trial == worst:
            reason = ", but f(u) = {fu} is the highest of the four, so the same three points stay."
        else:
            reason = f", where f = {{fu}}. x{'₁₂₃'[triple.index(worst)]} is now the highest, and is dropped."
        yield Move("parabolic", VERTEX + reason, gap=abs(u - previous), trial=trial, model=model, probes=triple)
        if trial not in kept and min(abs(u - point.x) for point in kept) > problem.tolerance:
            raise Failure(Status.STALLED, "The same three points would give the same vertex for ever.", model)
        triple, previous = tuple(sorted(kept)), u


METHOD = Method(
    "spi",
    "Successive parabolas",
    "Parabolas through the three lowest points, unguarded",
    moves,
    (*TRIPLE, *TRIAL),
    options=("x0",),
    ending="The last two vertices are {gap} apart, within {eps}.",
    rate="order 1.32",
)
