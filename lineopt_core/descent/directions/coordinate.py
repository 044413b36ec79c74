from collections.abc import Iterator
from itertools import cycle

import numpy as np

from lineopt_core.descent.direction import Direction, Heading
from lineopt_core.descent.objective import Iterate, Objective
from lineopt_core.text.messages import Message

_LESSON = (
    Message("Change one variable at a time, in turn, and hold the others still. The path is a staircase."),
    Message(
        "It is quick where the valley lies along an axis, and slow where it lies across them. At a kink it can stop "
        "at a point that is no {minimum|maximum}."
    ),
)
_ALONG = Message("It is the turn of {variable}, alone: p = {p}.")


def axes(f: Objective, iterates: Iterator[Iterate]) -> Iterator[Heading]:
    names = f.field.pretty_variables
    for name, axis in cycle(zip(names, np.eye(len(names)), strict=True)):
        yield Heading(axis, "axis", _ALONG.given(variable=name))


def headings(f: Objective, iterates: Iterator[Iterate]) -> Iterator[Heading]:
    for here, axis in zip(iterates, axes(f, iterates), strict=False):
        yield axis._replace(p=-here.gradient * axis.p + 0.0)


DIRECTION = Direction(
    name="coordinate",
    title=Message("Coordinate {descent|ascent}"),
    aliases=("Gauss-Seidel", "покоординатный спуск", "покоординатного спуска", "Гаусса-Зейделя"),
    summary=Message("One variable at a time"),
    lesson=_LESSON,
    headings=headings,
    either_way=axes,
    is_cyclic=True,
)
