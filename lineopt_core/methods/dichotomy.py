from collections.abc import Iterator

from lineopt_core.errors import InputError
from lineopt_core.search import PAIR, Failure, Method, Move, Objective, Options, Problem, Status, exhausted
from lineopt_core.search.options import DEFAULT_EPS
from lineopt_core.text.messages import Message
from lineopt_core.text.numerals import short

from .shared.cutting import cut

_LESSON = (
    Message(
        "Two probes stand δ apart at the middle of the interval. Their values show which way f slopes there, and the "
        "uphill side is dropped: from the higher probe on, or (cut at the midpoint) exactly half."
    ),
    Message(
        "Each step nearly halves the interval but costs two evaluations, which is 1.414 an evaluation against golden "
        "section's 1.618. With a very small δ, rounding decides the comparison."
    ),
)
_START = Message(
    "Start with [{a}, {b}]. Two probes will stand δ = {delta:size} apart, one on each side of the midpoint."
)
_LEFT = Message("f(x₁) = {f1} {<|>} f(x₂) = {f2}, so keep the left half: drop [{b}, {b0}].")
_RIGHT = Message("f(x₁) = {f1} {>|<} f(x₂) = {f2}, so keep the right half: drop [{a0}, {a}].")
_BETWEEN = Message("f(x₁) = f(x₂) = {f1}, so the {minimum|maximum} is between the probes: keep [{a}, {b}].")
_TIE = Message("f(x₁) = f(x₂) = {f1}. On a tie the left half is kept: drop [{b}, {b0}].")
_COINCIDE = Message("δ = {delta:size} is too small for floating-point numbers near {at}: the two probes coincide.")


def moves(f: Objective, problem: Problem, options: Options) -> Iterator[Move]:
    a, b, delta = problem.a, problem.b, _delta(problem, options)
    yield Move("start", _START.given(delta=delta), interval=(a, b))
    while True:
        middle = (a + b) / 2
        x1, x2 = problem.clamp(middle - delta / 2), problem.clamp(middle + delta / 2)
        if x1 == x2:
            raise Failure(Status.STALLED, _COINCIDE.given(delta=delta, at=middle))
        a, b, move = _halve(f, a, x1, x2, b) if options.cut == "midpoint" else cut(f, a, x1, x2, b, "dichotomy")
        yield move


def _halve(f: Objective, a: float, x1: float, x2: float, b: float) -> tuple[float, float, Move]:
    middle = (a + b) / 2
    if not a < middle < b:
        raise exhausted(middle)
    left, right = f.each(x1, x2)
    if left.f > right.f:
        a, reason = middle, _RIGHT
    elif left.f == right.f and a < x1 and x2 < b:
        a, b, reason = x1, x2, _BETWEEN
    else:
        b, reason = middle, _LEFT if left.f < right.f else _TIE
    return a, b, Move("dichotomy", reason, interval=(a, b), gap=b - a, probes=(left, right))


def _delta(problem: Problem, options: Options) -> float:
    return options.delta or (options.eps or min(DEFAULT_EPS, problem.length / 1000)) / 2


def _lengths(problem: Problem, options: Options) -> Iterator[float]:
    length, overlap = problem.length, 0 if options.cut == "midpoint" else _delta(problem, options)
    while True:
        yield length
        length = (length + overlap) / 2


def _check(problem: Problem, options: Options) -> None:
    delta = _delta(problem, options)
    if delta >= problem.length:
        refusal = Message("delta = {delta} does not fit in an interval of length {length}.")
        raise InputError(refusal.given(delta=short(delta), length=short(problem.length)))
    if delta >= options.tolerance and options.cut != "midpoint" and not options.budgeted:
        refusal = Message(
            "With delta = {delta} the length never comes down to {tolerance}. "
            "Choose a smaller delta, cut at the midpoint, or give a budget."
        )
        raise InputError(refusal.given(delta=short(delta), tolerance=short(options.tolerance)))


METHOD = Method(
    name="dichotomy",
    title=Message("Dichotomy"),
    aliases=("dichotomous", "дихотомия", "дихотомии"),
    summary=Message("Two close probes at the midpoint show the slope"),
    lesson=_LESSON,
    moves=moves,
    columns=PAIR,
    options=("stop", "delta", "cut"),
    lengths=_lengths,
    check=_check,
    answers_midpoint=True,
)
