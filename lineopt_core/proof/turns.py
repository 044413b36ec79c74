"""Every place at which f turns, found by proving the sign of f′ everywhere else."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from lineopt_core.intervals.arithmetic import Bound, precision
from lineopt_core.search import Interval, Problem

from .ground import Ground, OutOfWork

_MOST_NARROW = 4  # boxes in a row that are too narrow to split: a kink on a cut takes two, and its rounding two more


class Turn(NamedTuple):
    """A local minimum or maximum of f itself, whatever is sought. An end counts."""

    is_minimum: bool
    place: Interval  # a few floats wide
    value: Bound
    curved: Interval | None  # a stretch around it on which f″ has one sign; None at an end, a kink or a flat bottom
    is_left_strictly: bool  # from here to the next turn, f′ is nowhere 0 and nowhere missing


class _Piece(NamedTuple):
    ends: Interval
    sign: int  # of f′; 0 on a piece that is too narrow to split
    is_curved: bool = False


class _Unproved(Exception):
    """f may have a hole, a jump or a level stretch."""


def turns_of(problem: Problem, work: int) -> list[Turn] | None:
    """From left to right, so f′ has one sign between each two. None if that could not be proved."""
    ground = Ground(problem._replace(maximize=False), work)
    try:
        pieces = list(_pieces(ground))
        return _turns(ground, pieces) if any(piece.sign for piece in pieces) else None
    except (OutOfWork, _Unproved):
        return None


def _pieces(ground: Ground) -> Iterator[_Piece]:
    pending, narrow = [ground.whole], 0
    while pending:
        low, high = box = pending.pop()
        with precision():
            pieces = _signs_on(ground, box)
        if pieces is not None:
            narrow = 0 if any(piece.sign for piece in pieces) else narrow + 1
            if narrow > _MOST_NARROW:
                raise _Unproved
            yield from pieces
        elif (middle := ground.middle(box)) is not None:
            pending += [(middle, high), (low, middle)]
        else:
            raise _Unproved


def _signs_on(ground: Ground, box: Interval) -> list[_Piece] | None:
    """None if the box must be split."""
    value, slope = ground.over(box, order=1)
    if value.flaws:
        return None
    if slope.sign or ground.middle(box) is None:
        return [_Piece(box, slope.sign)]
    if slope.low == slope.high:
        raise _Unproved
    if slope.flaws:
        return None
    *_, bend = ground.over(box, order=2)
    if bend.flaws or not bend.sign:
        return None
    # f′ only rises or only falls here, so it has one zero at most, and one point on each side gives its sign there.
    (low, high), zero = box, ground.stationary(box, bend)
    if zero is None:
        return [_Piece(box, _sign_at(ground, low), is_curved=True)]
    before = [_Piece((low, zero[0]), _sign_at(ground, low), is_curved=True)] if low < zero[0] else []
    after = [_Piece((zero[1], high), _sign_at(ground, high), is_curved=True)] if zero[1] < high else []
    if ground.middle(zero) is not None and zero[1] - zero[0] > _MOST_NARROW * math.ulp(max(map(abs, zero))):
        raise _Unproved
    return [*before, _Piece(zero, 0, is_curved=True), *after]


def _sign_at(ground: Ground, x: float) -> int:
    _, slope = ground.at(x, order=1)
    if not slope.sign:
        raise _Unproved
    return slope.sign


def _turns(ground: Ground, pieces: list[_Piece]) -> list[Turn]:
    """Between each two runs of pieces on which f′ has the same sign, and at the ends."""
    signed = [index for index, piece in enumerate(pieces) if piece.sign]
    runs = [list(run) for _, run in groupby(signed, key=lambda index: pieces[index].sign)]
    # Each turn as the last piece before it and the first after it; an end has only one of the two.
    borders = list(zip([-1, *(run[-1] for run in runs)], [*(run[0] for run in runs), len(pieces)], strict=True))
    turns = []
    for number, (left, right) in enumerate(borders):
        is_first, is_last = number == 0, number == len(runs)
        place = ground.a if is_first else ground.b if is_last else (pieces[left].ends[1], pieces[right].ends[0])
        with precision():
            (value,) = ground.over(place)
        is_minimum = pieces[left].sign < 0 if is_last else pieces[right].sign > 0
        is_strict = not is_last and _is_strict(pieces, borders[number], borders[number + 1])
        turns.append(Turn(is_minimum, place, value.low, _curved(pieces, left, right), is_strict))
    return turns


def _curved(pieces: list[_Piece], left: int, right: int) -> Interval | None:
    if left >= 0 and right < len(pieces) and all(piece.is_curved for piece in pieces[left : right + 1]):
        return pieces[left].ends[0], pieces[right].ends[1]
    return None


def _is_strict(pieces: list[_Piece], start: tuple[int, int], end: tuple[int, int]) -> bool:
    """From one turn to the next. Around a curved turn the argument is by f″, so its own zero does not count."""
    first = start[1] if _curved(pieces, *start) else start[0] + 1
    last = end[0] if _curved(pieces, *end) else end[1] - 1
    return all(piece.sign for piece in pieces[first : last + 1])
