"""Which column is which: by its header where that is plain, and otherwise by its numbers."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from lineopt_core.errors import InputError
from lineopt_core.text.numerals import magnitude

from .cells import Number
from .ends import likeliest_ends
from .headers import bare, role_of
from .reading import SAMPLE, Cells, Printed

_MOST_COLUMNS = 40
Interval = tuple[Number, Number]


class Layout(NamedTuple):
    table: Printed
    roles: list[str | None]  # None for a column whose header does not say
    intervals: list[Interval | None]  # of each row
    numbers: list[int]  # of each row's iteration

    def columns(self, *roles: str | None) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    def name(self, column: int) -> str:
        return self.table.headers[column] or f"column {column + 1}"

    def cell(self, row: int | None, column: int | None) -> Number | None:
        return None if row is None or column is None else self.table.columns[column][row]


def length_of(interval: Interval, share: float = 1) -> Number:
    a, b = interval
    return Number(share * (b.value - a.value), a.slack + b.slack)


def lay_out(table: Printed, names: Sequence[str] | None, whole: tuple[float, float] | None) -> Layout:
    if len(table.columns) > _MOST_COLUMNS and any(map(any, table.columns[_MOST_COLUMNS:])):
        raise InputError(f"The table has over {_MOST_COLUMNS} columns. An iteration should be a row, not a column.")
    if names:
        used = [index for index, cells in enumerate(table.columns) if any(cells) or table.headers[index]]
        if len(names) not in (len(used), len(table.columns)):
            raise InputError(f"--columns has {len(names)} names, but the table has {len(used)} columns.")
        given = dict(zip(used if len(names) == len(used) else range(len(names)), names, strict=True))
        table = table._replace(headers=[given.get(index) or "-" for index in range(len(table.columns))])
    roles = [role_of(header) for header in table.headers]
    if {"u", "evaluations"} & {*map(bare, table.headers)}:  # as in lineopt's own tables, x is the best point
        roles = ["best" if bare(header) == "x" else role for header, role in zip(table.headers, roles, strict=True)]
    roles = [role or ("k" if _counts_up(cells) else None) for role, cells in zip(roles, table.columns, strict=True)]
    if not (names and {"a", "b"} <= {*roles}) and (ends := likeliest_ends(table, roles, whole)):
        roles = [{"a": "point", "b": "point"}.get(role or "", role) for role in roles]
        roles[ends[0]], roles[ends[1]] = "a", "b"
    roles = [role if any(cells) else "ignored" for role, cells in zip(roles, table.columns, strict=True)]
    intervals: list[Interval | None] = [None] * len(table.lines)
    if {"a", "b"} <= {*roles}:
        _sharpen(table, roles)
        pairs = zip(table.columns[roles.index("a")], table.columns[roles.index("b")], strict=True)
        intervals = [(a, b) if a and b else None for a, b in pairs]
    return Layout(table, roles, intervals, _iterations(table, roles))


def _counts_up(cells: Cells) -> bool:
    texts = [cell.text.rstrip(".") if cell else "" for cell in cells[:SAMPLE]]
    return len(texts) > 1 and texts[0] in ("0", "1") and texts == [str(int(texts[0]) + n) for n in range(len(texts))]


def _iterations(table: Printed, roles: list[str | None]) -> list[int]:
    cells = table.columns[roles.index("k")] if "k" in roles else [None]
    counts = [int(cell.value) for cell in cells if cell and cell.value.is_integer()]
    if len(counts) < len(table.lines) or all(earlier > later for earlier, later in pairwise(counts)):
        return list(range(len(table.lines)))  # Fibonacci's n counts down
    for line, (earlier, later) in zip(table.lines[1:], pairwise(counts), strict=True):
        if later <= counts[0] < earlier:
            raise InputError(f"A second table begins at line {line}. Check one table at a time.")
    return counts


def _sharpen(table: Printed, roles: list[str | None]) -> None:
    """Zeros at the end of a number mislead both ways: 2 beside 1.52786 has lost them, and 3.820000 may be 3.82."""
    lows, highs = (table.columns[roles.index(end)] for end in "ab")
    ends = [end for end in (*lows, *highs) if end and end.slack and abs(end.value) > 1e-300]
    # The table has either a number of decimals or a number of digits: allow for the coarser of the two.
    absolute = min((end.slack for end in ends), default=math.inf)
    relative = min((end.slack / 10.0 ** magnitude(end.value) for end in ends), default=0)
    decimals = next((d for d in range(1, 6) if len(ends) > 6 and all(round(e.value, d) == e.value for e in ends)), 400)
    for cells in (cells for cells, role in zip(table.columns, roles, strict=True) if role in ("a", "b", "point", None)):
        for row, (a, cell, b) in enumerate(zip(lows, cells, highs, strict=True)):
            if a and b and cell and 2 * a.value - b.value <= cell.value <= 2 * b.value - a.value < math.inf:
                most = max(absolute, relative * 10.0 ** magnitude(cell.value or 1e-300), (b.value - a.value) / 500)
                least = min(10.0**-decimals / 2, (b.value - a.value) / 20)
                cells[row] = cell._replace(slack=max(min(cell.slack, most + 2 * math.ulp(cell.value)), least))
