"""What the methods that follow a change of sign of f′ have in common."""

import math

from lineopt_core.search import Failure, Model, Move, Objective, Status
from lineopt_core.text.messages import Message, Slope

from .models import Taylor

RISING = Message("f′(u) = {df} {>|<} 0, so the {minimum|maximum} is to the left: drop [{b}, {b0}].")
FALLING = Message("f′(u) = {df} {<|>} 0, so the {minimum|maximum} is to the right: drop [{a0}, {a}].")
LEVEL = Message("f′(u) = 0, a tie, so the left part is kept: drop [{b}, {b0}].")
LAST_TWO_AGREE = Message("The last two points are {gap:size} apart, within {bound}.")
_ENDS = Message("f′ is {at_a} at a and {at_b} at b.")
_CHANGES = Message("It changes sign, so a {minimum|maximum} lies between.")
_AT_END = Message("With no change of sign to follow, the {minimum|maximum} is at the end u = {u}.")
_WRONG_WAY = Message("The method needs f to {fall|rise} at a and {rise|fall} at b. Choose a narrower interval.")
_INFINITE = Message("{name} is infinite at x = {at}, so there is no slope to follow from there. Move that end inward.")

_NUDGE = 1e-6  # of the length: where an end is level, the slope this far inside it decides


def start_by_slopes(
    f: Objective, a: float, b: float, refusal: Message = _WRONG_WAY, model: Model | None = None
) -> Move:
    """Row 0. With no change of sign from minus to plus, only an end can be the minimum of a unimodal f.

    That end is then the move's trial, and the answer. If neither will do, the `refusal` says why, and `model` shows it.
    """
    at_a, at_b = f.derivative(a), f.derivative(b)
    slopes = _ENDS.given(at_a=Slope(at_a), at_b=Slope(at_b))
    if at_a < 0 < at_b:
        return Move("start", slopes + _CHANGES, interval=(a, b))
    nudge = (b - a) * _NUDGE
    ends = [x for x, way in ((a, 1), (b, -1)) if way * (f.derivative(x) or f.derivative(x + way * nudge)) >= 0]
    if not ends or at_a > 0 > at_b:
        raise Failure(Status.NOT_A_MINIMUM, slopes + refusal, model)
    return Move("start", slopes + _AT_END, interval=(ends[0], ends[0]), gap=0.0, trial=f(ends[0]))


def tangents_at(f: Objective, *ends: float) -> list[Taylor]:
    """f and f′ at the ends, which a model needs finite."""
    tangents = [Taylor(point, f.derivative(point.x)) for point in f.each(*ends)]
    for (x, value), slope, _ in tangents:
        if math.isinf(value) or math.isinf(slope):
            raise Failure(Status.STALLED, _INFINITE.given(name="f" if math.isinf(value) else "f′", at=x))
    return tangents
