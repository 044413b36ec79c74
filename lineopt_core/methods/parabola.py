import math
from collections.abc import Generator, Iterator, Sequence
from itertools import repeat

from lineopt_core.search.method import TRIAL, TRIPLE, Method
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Failure, Move, Point, Status

from .golden import SHARE
from .shared.cutting import sections
from .shared.models import Polynomial, vertex

VERTEX = "The parabola through x₁, x₂, x₃ has its vertex at u = {u}"
_BETTER = VERTEX + ". f(u) = {fu} < f(x₂) = {f2}, so u is the new middle point: keep [{a}, {b}]."
_WORSE = VERTEX + ". f(u) = {fu} > f(x₂) = {f2}, so u is a new end: keep [{a}, {b}]."
_TIE = VERTEX + ". f(u) = f(x₂) = {fu}, and on a tie the left part is kept: [{a}, {b}]."
_SAME = VERTEX + ", which is x₂ itself, so nothing changes."
_GOLDEN = "Golden-section steps will look for a triple whose middle point is the lowest."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Three points bracket the minimum: the middle one is the lowest. The vertex u of the parabola through them is
    tried, and of the four points the three that still bracket are kept. The first triple comes from golden-section
    steps, or is a, x0, b.

    Near a smooth minimum it is much faster than any cutting method, and it cannot leave the bracket. But one end
    tends to stick, and then the vertices creep: two in a row can agree while both are far from the minimum.
    """
    triple = yield from _first_triple(f, problem)
    previous = math.inf
    while True:
        left, middle, right = probes = triple
        u, _ = vertex(probes)
        if not left.x < u < right.x:
            raise degenerate(probes)
        trial = f(u)
        if trial == middle:
            reason = _SAME
        else:
            first, second = sorted((trial, middle))
            triple = (left, first, second) if first.f <= second.f else (first, second, right)
            reason = _BETTER if trial.f < middle.f else _WORSE if trial.f > middle.f else _TIE
        a, b, model = triple[0].x, triple[2].x, Polynomial(probes)
        yield Move("parabolic", reason, a, b, abs(u - previous), trial, triple[1], model, probes=probes)
        previous = u


def degenerate(triple: Sequence[Point]) -> Failure:
    reason = "No parabola with a vertex passes through the values {f1}, {f2} and {f3} at {x1}, {x2} and {x3}."
    facts = {f"{name}{i}": value for i, point in enumerate(triple, 1) for name, value in point._asdict().items()}
    return Failure(Status.STALLED, reason, None, **facts)


def _first_triple(f: Objective, problem: Problem) -> Generator[Move, None, tuple[Point, ...]]:
    a, b = problem.a, problem.b
    if problem.x0 is None:
        yield Move("start", "Start with [{a}, {b}]. " + _GOLDEN, a, b)
    elif _brackets(triple := f.each(a, problem.x0, b)):
        yield Move("start", "f(x₂) = {f2} is the lowest of the three, so they bracket a minimum.", a, b, probes=triple)
        return triple
    else:
        yield Move("start", "a, x0 and b do not bracket a minimum. " + _GOLDEN, a, b, probes=triple)
    for low, high, move in sections(f, a, b, repeat(SHARE), "golden"):
        if low in f.known and high in f.known and move.best and _brackets(triple := (f(low), move.best, f(high))):
            yield move._replace(reason=move.reason + " Three points now bracket the minimum.")
            break
        yield move
    return triple


def _brackets(triple: Sequence[Point]) -> bool:
    return triple[0].f >= triple[1].f <= triple[2].f and vertex(triple)[1] > 0


METHOD = Method(
    "parabola",
    "Bracketed parabolas",
    "The vertex of a parabola through a bracketing triple",
    moves,
    (*TRIPLE, *TRIAL),
    options=("x0",),
    ending="The last two estimates are {gap} apart, within {eps}.",
    rate="superlinear at best",
)
