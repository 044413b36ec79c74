"""A table's cells as text: aligned on the decimal point, with enough digits, in no more width than there is."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from lineopt_core.text.numerals import digits_apart, magnitude, not_finite, short

from .blocks import Cell, Column, Table

Writer = Callable[[float], str]


class Typeset(NamedTuple):
    column: Column
    title: str  # padded, like the cells, to the column's width
    cells: list[str]


def typeset(
    table: Table,
    digits: int | None = None,
    width: float = math.inf,
    gap: int = 2,
    say: Callable[[str], str] = str,
    empty: str = "",
) -> list[Typeset]:
    """`digits` fixes the decimals. `say` has the last word on every text, before it is measured."""
    places, values = _places(table), _values(table)
    columns = []
    for column in table.columns:
        cells = [row.get(column.name) for row in table.rows]
        write = {"place": places, "value": values}.get(column.style) or _own(column, cells)
        if digits is not None and column.style in ("place", "value", "number", "size", "ratio"):
            write = _fixed(digits)
        texts = [say(str(column.title)), *(say(_cell(cell, write)) or empty for cell in cells)]
        size = max(map(len, texts))
        title, *padded = (text.ljust(size) if column.style == "text" else text.rjust(size) for text in texts)
        columns.append(Typeset(column, title, padded))
    return shed(columns, width, gap)


def shed(columns: list[Typeset], width: float, gap: int) -> list[Typeset]:
    """Take ranks in order while they fit; a later, narrower one may still fill the room that is left."""
    kept, room = set(), width + gap
    for rank in sorted({one.column.rank for one in columns}):
        needed = sum(len(one.title) + gap for one in columns if one.column.rank == rank)
        if needed <= room or not rank:
            kept.add(rank)
            room -= needed
    return [one for one in columns if one.column.rank in kept]


def _cell(cell: Cell, write: Writer) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    return write(cell) if math.isfinite(cell) else not_finite(cell)


def _places(table: Table) -> Writer:
    rows = _numbers(table, "place")
    top = _top(rows)
    decimals = min(max(2, 1 - magnitude(table.accuracy)) if table.accuracy else 6, 15 - top)
    probes = _numbers(table._replace(columns=[column for column in table.columns if column.name != "x"]), "place")
    return _narrowest(probes, top, decimals, min(max(top + decimals + 1, 4), 8), favour=6)


def _values(table: Table) -> Writer:
    rows = _numbers(table, "value")
    # A value is compared with the best before it as well, and none but 0 should look like 0.
    bests = [_finite([row.get("f")]) for row in table.rows]
    groups = [[0.0, *row, *best] for row, best in zip(rows, [[], *bests], strict=False)]
    return _narrowest(groups[: table.telling], _top(rows), max(0, min(4, 4 - _top(rows))), 4, favour=2)


def _own(column: Column, cells: list[Cell]) -> Writer:
    numbers = [abs(number) for number in _finite(cells) if number]
    low, high = (magnitude(min(numbers)), magnitude(max(numbers))) if numbers else (0, 0)
    match column.style:
        case "count":
            return _fixed(0)
        case "ratio":
            return lambda ratio: f"{ratio:.3f}" if ratio < 100 else short(ratio, 3)
        case "size":
            return _fixed(max(3 - high, 2 - low, 0)) if low >= -4 and high < 5 else _scientific(3)
        case "number":
            return _fixed(max(0, 7 - high, 3 - low)) if low >= -4 and high < 9 else _scientific(5)
    return short


def _narrowest(groups: list[list[float]], top: int, decimals: int, digits: int, favour: int) -> Writer:
    """Fixed point, unless that is more than `favour` wider than an exponent would be."""
    for group in groups:
        for low, high in pairwise(sorted(set(group))):
            decimals = max(decimals, -magnitude(min(high - low, 1e308)))
        digits = max(digits, digits_apart(group, 2) - 1)
    decimals = max(decimals, 0)
    return _fixed(decimals) if max(top, 0) + decimals <= digits + 3 + favour else _scientific(digits + (digits == 16))


def _fixed(decimals: int) -> Writer:
    return lambda value: f"{round(value, decimals) + 0.0:.{decimals}f}" if abs(value) < 1e17 else short(value)


def _scientific(digits: int) -> Writer:
    return lambda value: f"{value + 0.0:.{digits - 1}e}"


def _numbers(table: Table, style: str) -> list[list[float]]:
    names = [column.name for column in table.columns if column.style == style]
    return [_finite([row.get(name) for name in names]) for row in table.rows]


def _finite(cells: Sequence[Cell]) -> list[float]:
    return [cell for cell in cells if isinstance(cell, float) and math.isfinite(cell)]


def _top(rows: list[list[float]]) -> int:
    return magnitude(max((abs(number) for row in rows for number in row), default=0) or 1)
