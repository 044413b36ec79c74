"""Our own method. The constants were tuned on random functions and intervals."""

import math
from bisect import insort
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lineopt_core.search.method import TRIAL, Method, exhausted
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Move, Point

from .brent import START
from .golden import SHARE
from .shared.fitting import Guess, kinked, powered, rational, smooth

_GROWTH = 1 / (1 - SHARE)
_SPARE = 9  # steps that may gain nothing: with these the count is still within golden section's, plus 8
_HANDICAPS = {
    smooth: 1,
    rational: 1,
    kinked: 5,
    powered: 5,
}  # most functions are smooth, so the others must predict clearly better
_LEVEL_GAPS = 6  # f is level when no gap between equal or bounding points is over a sixth of the interval
_REASONS = {
    "golden": "No model is to be trusted here, so take a golden step into the larger part: u = {u}.",
    "model": "The MODEL is the best guide so far, and it is lowest at u = {u}.",
    "end": "The MODEL falls all the way to the end of the interval, so try the end itself: u = {u}.",
    "closing": "The MODEL is lowest next to the best point. A probe ε away, at u = {u}, puts that to the test.",
    "level": "The lowest values are equal, and a tie rules nothing out. Look into the widest gap, at u = {u}.",
}
_OUTCOMES = {
    -1: " f(u) = {fu} < {fx}, so u is the new best point.",
    0: " f(u) = {fu}, the same as the best.",
    1: " f(u) = {fu} > {fx}, so u is a new end.",
}


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Four models are fitted to the points near the best one: a polynomial, a rational curve for steep walls, a V,
    and a power curve for flat bottoms. The one that predicted the last value best chooses the next point. It ends
    only when higher points stand within ε on both sides, or when f proves level there.

    It is for functions that are expensive: it spends arithmetic to save evaluations, and returns an end exactly.
    Golden-section steps take over whenever it could fall more than eight evaluations behind that method.
    """
    a, b = problem.a, problem.b
    best = f(a + SHARE * (b - a) if problem.x0 is None else problem.x0)
    yield Move("start", START, a, b, trial=best)
    points, ties, misses = [best], [best], dict.fromkeys(_HANDICAPS, 0.0)
    while True:
        x, fx = best
        reach = max(problem.tolerance * (1 - 1e-9) - math.ulp(x), math.ulp(x))
        behind = len(points) + _golden_steps(x - a, b - x, reach) - _golden_steps(0, problem.length, reach)
        finite = [point for point in points if point.f < math.inf]
        guesses = {fit: one for fit in _HANDICAPS if finite and len(ties) == 1 and (one := fit(finite, best, a, b))}
        guess = guesses[min(guesses, key=misses.__getitem__)] if guesses and behind < _SPARE else None
        kind, u = _widest_gap(f, ties, a, b) if len(ties) > 1 else _follow(f, guess, x, a, b, reach)
        if not a <= u <= b or any(point.x == u for point in points):
            raise exhausted(x)
        insort(points, trial := f(u))
        if guesses and kind != "closing":
            misses = dict.fromkeys(_HANDICAPS, math.inf)
            misses |= {fit: _HANDICAPS[fit] * abs(one.model.at(u) - trial.f) for fit, one in guesses.items()}
        best = trial if trial.f < fx else best
        ties = [point for point in points if point.f == best.f]
        a = max((point.x for point in points if point.x < ties[0].x), default=problem.a)
        b = min((point.x for point in points if point.x > ties[-1].x), default=problem.b)
        model = guess.model if guess and kind != "golden" else None
        reason = (
            _REASONS[kind].replace("MODEL", model.name if model else "") + _OUTCOMES[(trial.f > fx) - (trial.f < fx)]
        )
        gap = max(best.x - a, b - best.x)
        if len(ties) > 2 and _is_level(f, ties, a, b, reach):
            gap, reason = 0.0, reason + " f is level wherever it was tried here, so any of these points will do."
        yield Move(kind, reason, a, b, gap, trial, best, model, {"fx": fx})


def _follow(f: Objective, guess: Guess | None, x: float, a: float, b: float, reach: float) -> tuple[str, float]:
    if guess and abs(guess.u - x) < 2 * reach:
        rightward = x + reach < b and (guess.u >= x or x - reach <= a)
        return "closing", x + reach if rightward else x - reach
    if guess and a <= guess.u <= b and not (guess.u in (a, b) and guess.u in f.known):
        return "model" if a < guess.u < b else "end", guess.u
    larger = max(a - x, b - x, key=abs)
    return "golden", x + math.copysign(max(SHARE * abs(larger), reach), larger)


def _widest_gap(f: Objective, ties: Sequence[Point], a: float, b: float) -> tuple[str, float]:
    first, last = ties[0].x, ties[-1].x
    if len(ties) == 2 and first < (first + last) / 2 < last and last - first > (b - a) / 100:
        return "level", (first + last) / 2
    for end in (a, b):
        if end not in f.known:
            return "level", end
    low, high = max(_gaps(ties, a, b), key=lambda gap: gap[1] - gap[0])
    # Ties that only rounding made lie close together, and the geometric mean finds their edge in a few steps.
    stride = min(math.sqrt(high - low) * math.sqrt(last - first), (high - low) / 2)
    return "level", high - stride if high == first else low + stride


def _is_level(f: Objective, ties: Sequence[Point], a: float, b: float, reach: float) -> bool:
    widest = max(high - low for low, high in _gaps(ties, a, b))
    return a in f.known and b in f.known and widest <= max((b - a) / _LEVEL_GAPS, reach)


def _gaps(ties: Sequence[Point], a: float, b: float) -> Iterator[tuple[float, float]]:
    return pairwise([a, *(tie.x for tie in ties), b])


def _golden_steps(left: float, right: float, reach: float) -> float:
    """At most this many golden steps bring both ends within reach of the best point. No other step adds to it."""
    short, long = sorted((left, right))
    return (math.log(max(long, _GROWTH * short)) - math.log(reach)) / math.log(_GROWTH)


METHOD = Method(
    "adaptive",
    "Adaptive search",
    "The fewest evaluations, for an expensive f",
    moves,
    TRIAL,
    options=("x0",),
    ending="Higher points on both sides prove the answer to {gap}, within {eps}.",
    rate="superlinear",
)
