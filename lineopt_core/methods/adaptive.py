"""Our own method. The constants were tuned on random functions and intervals."""

import math
from bisect import insort
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lineopt_core.search import TRIAL, Method, Move, Objective, Options, Point, Problem, exhausted
from lineopt_core.text.messages import Message, Value

from .brent import START
from .golden import SHARE
from .shared.fitting import Guess, kinked, powered, rational, smooth

_LESSON = (
    Message(
        "Four models are fitted to the points near the best one: a polynomial, a rational curve for steep walls, a V, "
        "and a power curve for flat bottoms. The one that predicted the last value best chooses the next point. It "
        "ends only when higher points stand within ε on both sides, or when f proves level there."
    ),
    Message(
        "It is for functions that are expensive: it spends arithmetic to save evaluations, and returns an end exactly. "
        "Golden-section steps take over whenever it could fall more than eight evaluations behind that method."
    ),
)
_REASONS = {
    "golden": Message("No model is to be trusted here, so take a golden step into the larger part: u = {u}."),
    "model": Message("The {model} is the best guide so far, and it is {lowest|highest} at u = {u}."),
    "end": Message("The {model} {falls|rises} all the way to the end of the interval, so try the end itself: u = {u}."),
    "closing": Message(
        "The {model} is {lowest|highest} next to the best point. A probe ε away, at u = {u}, puts that to the test."
    ),
    "level": Message(
        "The {lowest|highest} values are equal, and a tie rules nothing out. Look into the widest gap, at u = {u}."
    ),
}
_BETTER = Message("f(u) = {fu} {<|>} {fx}, so u is the new best point.")
_SAME = Message("f(u) = {fu}, the same as the best.")
_WORSE = Message("f(u) = {fu} {>|<} {fx}, so u is a new end.")
_LEVEL = Message("f is level wherever it was tried here, so any of these points will do.")

_GROWTH = 1 / (1 - SHARE)
_SPARE = 9  # steps that may gain nothing: with these the count is still within golden section's, plus 8
# Most functions are smooth, so the other models must predict clearly better.
_HANDICAPS = {smooth: 1, rational: 1, kinked: 5, powered: 5}
_LEVEL_GAPS = 6  # f is level when no gap between equal or bounding points is over a sixth of the interval


def moves(f: Objective, problem: Problem, options: Options) -> Iterator[Move]:
    a, b = problem.a, problem.b
    best = f(a + SHARE * (b - a) if options.x0 is None else options.x0)
    yield Move("start", START, interval=(a, b), trial=best)
    points, ties, misses = [best], [best], dict.fromkeys(_HANDICAPS, 0.0)
    while True:
        x, fx = best
        reach = max(options.tolerance * (1 - 1e-9) - math.ulp(x), math.ulp(x))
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
        outcome = _BETTER if trial.f < fx else _WORSE if trial.f > fx else _SAME
        reason = (_REASONS[kind] + outcome).given(model=model and model.name, fx=Value(fx))
        gap = max(best.x - a, b - best.x)
        if len(ties) > 2 and _is_level(f, ties, a, b, reach):
            gap, reason = 0.0, reason + _LEVEL
        yield Move(kind, reason, interval=(a, b), gap=gap, trial=trial, best=best, model=model)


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
    shorter, longer = sorted((left, right))
    return (math.log(max(longer, _GROWTH * shorter)) - math.log(reach)) / math.log(_GROWTH)


METHOD = Method(
    name="adaptive",
    title=Message("Adaptive search"),
    summary=Message("The fewest evaluations, for an expensive f"),
    lesson=_LESSON,
    moves=moves,
    columns=TRIAL,
    options=("x0",),
    ending=Message("{Higher|Lower} points on both sides prove the answer to {gap:size}, within {bound}."),
    rate=Message("superlinear"),
)
