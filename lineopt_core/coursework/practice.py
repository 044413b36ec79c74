"""Questions about the next step. They come from the snapshots, so no method has code for them."""

from collections.abc import Collection, Iterator, Sequence
from random import Random
from typing import NamedTuple

from lineopt_core.search import Point, Step
from lineopt_core.text.messages import Message, Text
from lineopt_core.text.numerals import apart

_NEXT_POINT = Message("Where does the next point fall?")
_LEFTMOST_POINT = Message("Where does the leftmost new point fall?")
_PARTS = (Message("the left"), Message("the right"), Message("both ends"))


class Question(NamedTuple):
    text: Text
    choices: Sequence[Text]
    right: int
    places: tuple[float, ...] = ()  # where the choices stand on the chart
    revealed: bool = False  # the step's points and model are shown, since the answer follows from them


def questions(previous: Step, step: Step, kinds: list[str], known: Collection[float]) -> Iterator[Question]:
    """`kinds` are those among which the method chooses, and `known` the places it had tried before this step."""
    if len(kinds) > 1 and step.kind in kinds:
        choices = sorted(kinds)
        yield Question(Message("Which kind of step comes next?"), choices, choices.index(step.kind))
    new = [point.x for point in step.points if point.x not in known] or [point.x for point in step.points[-1:]]
    if new:
        yield from _where(previous, step, new[0], _NEXT_POINT if len(new) == 1 else _LEFTMOST_POINT)
    if step.dropped:
        left, right = step.a != previous.a, step.b != previous.b
        parts = _PARTS if len(step.points) == 3 or (left and right) else _PARTS[:2]
        text = Message("{evidence}. Which part is dropped?", evidence=_evidence(previous, step))
        yield Question(text, parts, 2 if left and right else int(right), revealed=True)


def _where(previous: Step, step: Step, x: float, text: Message) -> Iterator[Question]:
    """The true place and two others, evenly spaced, so that the pattern gives nothing away."""
    around = [x, *(point.x for point in (*previous.points, *step.points))]
    low, high = (min(around), max(around)) if previous.a is None or previous.b is None else (previous.a, previous.b)
    choices = [tuple(x + (index - right) * (high - low) / 6 for index in range(3)) for right in range(3)]
    inside = [places for places in choices if previous.a is None or low <= places[0] <= places[2] <= high]
    places = Random(x).choice(inside or choices)  # seeded by the step, so that the same one asks the same
    if len(set(places)) == 3:
        yield Question(text, list(map(apart(places), places)), places.index(x), places)


def _evidence(previous: Step, step: Step) -> str:
    move = step.move
    if move.df is not None:
        return f"f′(u) = {step.shown(move.df):.4g}"
    named: dict[Text, Point] = {f"f(x{low})": probe for low, probe in zip("₁₂₃", move.probes, strict=False)}
    if move.trial:
        named["f(u)"] = move.trial
    if not move.probes and previous.best:
        named[Message("the best f so far")] = previous.best
    write = apart(point.f for point in named.values())
    return ", ".join(f"{name} = {write(step.shown(point.f))}" for name, point in named.items())
