"""Which column is which: by its header where that is plain, and otherwise by its numbers."""

import math
from collections.abc import Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

from lineopt_core.errors import InputError
from lineopt_core.numerals import magnitude

from .cells import Number
from .headers import bare, role_of
from .reading import SAMPLE, Cells, Printed

CURE = "Name the columns in order with --columns, such as --columns k,a,b,x1,x2,f1,f2."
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
    if not {"a", "b"} <= {*roles} and (ends := _likeliest_ends(table, roles, whole)):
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


def _likeliest_ends(
    table: Printed, roles: list[str | None], whole: tuple[float, float] | None
) -> tuple[int, int] | None:
    """The two columns that behave most like nested intervals."""

    def merit(pair: tuple[int, int]) -> float:
        cells = zip(*(table.columns[index][:SAMPLE] for index in pair), strict=True)
        rows = [(a, b) for a, b in cells if a and b]
        score = 0.3 * len(rows) * (pair[1] == pair[0] + 1)
        for (a0, b0), (a, b) in pairwise(rows):
            nested = a0.value <= a.value <= b.value <= b0.value
            steady = 1.3 * (b.value - a.value) < b0.value - a0.value < 2.1 * (b.value - a.value)
            score += 1 + ((a.value == a0.value) != (b.value == b0.value)) / 2 + steady if nested else -1
        if whole and rows:
            score += sum(
                2 * (end.meets(given) and end.slack < 1 + abs(given)) for end, given in zip(rows[0], whole, strict=True)
            )
            score -= sum(not whole[0] - a.slack <= a.value <= b.value <= whole[1] + b.slack for a, b in rows)
        return score

    free = [index for index, role in enumerate(roles) if role in (None, "a", "b") and any(table.columns[index])]
    pairs = [pair for pair in permutations(free, 2) if roles[pair[0]] != "b" and roles[pair[1]] != "a"]
    ranked = sorted(pairs, key=merit, reverse=True)
    if not ranked or merit(ranked[0]) <= 0.9 * (min(len(table.lines), SAMPLE) - 1):
        return None
    first, *rivals = ([[cell and cell.value for cell in table.columns[i]] for i in pair] for pair in ranked[:2])
    if rivals and rivals[0] != first and merit(ranked[1]) == merit(ranked[0]):
        options = " or ".join(f"{a + 1} and {b + 1}" for a, b in ranked[:2])
        raise InputError(f"The interval could be in columns {options}. {CURE}")
    return ranked[0]


def _sharpen(table: Printed, roles: list[str | None]) -> None:
    """A place printed as 2 among others such as 1.52786 has lost its zeros, and is not good only to a half."""
    lows, highs = (table.columns[roles.index(end)] for end in "ab")
    ends = [end for end in (*lows, *highs) if end and end.slack and end.value]
    # The table has either a number of decimals or a number of digits: allow for the coarser of the two.
    absolute = min((end.slack for end in ends), default=math.inf)
    relative = min((end.slack / 10.0 ** magnitude(end.value) for end in ends if abs(end.value) > 1e-300), default=0)
    for cells in (cells for cells, role in zip(table.columns, roles, strict=True) if role in ("a", "b", "point", None)):
        for row, (a, cell, b) in enumerate(zip(lows, cells, highs, strict=True)):
            if a and b and cell and 2 * a.value - b.value <= cell.value <= 2 * b.value - a.value < math.inf:
                most = max(absolute, relative * 10.0 ** magnitude(cell.value or 1e-300), (b.value - a.value) / 500)
                cells[row] = cell._replace(slack=min(cell.slack, most + 2 * math.ulp(cell.value)))
