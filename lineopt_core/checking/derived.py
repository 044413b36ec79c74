"""Columns that follow from others: values of f and f′, lengths and ratios."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .cells import Number
from .faults import Fault, like
from .headers import argument_of
from .layout import Interval, Layout, length_of
from .reading import SAMPLE
from .truth import Truth


class Source(NamedTuple):
    """One thing that a column may be."""

    role: str
    name: str
    at: Callable[[int], Number | None]  # by row
    argument: int | None = None  # the column of x, for a value of f
    order: int = 0  # of the derivative


class Derived:
    def __init__(self, layout: Layout, truth: Truth, start: Interval | None) -> None:
        self._layout, self._truth, self._start, self._columns = layout, truth, start, layout.table.columns
        self.sources: dict[int, Source] = {}
        candidates = [*self._lengths(), *self._values()]
        for column, role in enumerate(layout.roles):
            if role in (None, "value", "slope", "length", "ratio") and (source := self._source(column, candidates)):
                self.sources[column] = source

    def faults(self) -> Iterator[Fault]:
        for column, source in self.sources.items():
            for row, cell in enumerate(self._columns[column]):
                if cell and (right := source.at(row)) and not self._agrees(cell, right, source, row):
                    text = like(right.value, cell)
                    finding = f"{self._layout.name(column)} is {cell.text}, but {self._what(source, row)} is {text}."
                    code = "value" if source.argument is not None else source.role
                    yield Fault(row, code, finding, self._slip(cell, column, row, source), {column: text})

    def _source(self, column: int, candidates: list[Source]) -> Source | None:
        """What most of its rows agree with; failing that, what its header promises."""
        role, headers = self._layout.roles[column], self._layout.table.headers
        fitting = [one for one in candidates if one.argument != column and role in (None, one.role)]
        named = argument_of(headers[column], headers) if role == "value" else None
        if named is not None:
            fitting = [one for one in fitting if one.argument == named]
        else:  # a probe that has just become an end would pass for that end
            fitting = [one for one in fitting if one.argument not in self._layout.columns("a", "b")]
        agreements = ((source, self._agreement(column, source)) for source in fitting)
        best, most = max(agreements, key=lambda pair: pair[1], default=(None, 0.0))
        if best and most > (0.9 if not role and best.argument is None and self._is_inside(column) else 0.5):
            return best
        return fitting[0] if fitting and (named is not None or role in ("length", "ratio")) else None

    def _is_place(self, column: int) -> bool:
        cells = [cell for cell in self._columns[column][:SAMPLE] if cell]
        return sum(self._truth.a <= cell.value <= self._truth.b for cell in cells) >= len(cells) / 2

    def _is_inside(self, column: int) -> bool:
        """Such a column is likelier to be a probe. While a = 0, a probe and a length can be the same number."""
        return any(
            ends and cell and ends[0].value <= cell.value <= ends[1].value
            for ends, cell in zip(self._layout.intervals[:SAMPLE], self._columns[column], strict=False)
        )

    def _agreement(self, column: int, source: Source) -> float:
        """Only cells with digits enough to disagree are counted."""
        pairs = [(cell, source.at(row)) for row, cell in enumerate(self._columns[column][: SAMPLE // 4]) if cell]
        telling = [
            cell.meets(right.value, right.slack + 1e-12 * abs(right.value))
            and (source.argument is None or abs(cell.value) > 8 * cell.slack)
            for cell, right in pairs
            if right and max(abs(cell.value), abs(right.value)) > 3 * (cell.slack + right.slack)
        ]
        if not (self._layout.roles[column] or any(telling[:2])):  # late rows, all alike, agree with too much
            return 0.0
        return sum(telling) / max(len(telling) + 0.01, 0 if self._layout.roles[column] else min(3, len(pairs)))

    def _agrees(self, cell: Number, right: Number, source: Source, row: int) -> bool:
        if cell.meets(right.value, right.slack):
            return True
        x = self._layout.cell(row, source.argument)
        if math.isnan(cell.value) and math.isnan(right.value):
            return True
        return bool(x and cell.meets(right.value, right.slack + self._truth.noise(x.value, source.order)))

    def _what(self, source: Source, row: int) -> str:
        x = self._layout.cell(row, source.argument)
        return f"{source.name}({x.text})" if x else source.name

    def _slip(self, cell: Number, column: int, row: int, source: Source) -> str:
        if not (x := self._layout.cell(row, source.argument)):
            return "It does not follow from the ends."
        others = [
            other for i, one in self.sources.items() if i != column and one.role == "value" and (other := one.at(row))
        ]
        suspects = {
            "x is printed in the place of f.": [x],
            "The sign is wrong.": [right._replace(value=-right.value)] if (right := source.at(row)) else [],
            "It is the value at another point: the two are swapped, or one was copied.": others,
            "It is left over from the row before.": [
                one for one in self._columns[column][max(row - 1, 0) : row] if one
            ],
        }
        fits = (slip for slip, values in suspects.items() if any(cell.meets(one.value, one.slack) for one in values))
        return next(fits, "It is miscalculated or mistyped, or the formula is another one.")

    def _values(self) -> Iterator[Source]:
        def of(column: int, order: int, sign: float) -> Callable[[int], Number | None]:
            def at(row: int) -> Number | None:
                value = (x := self._columns[column][row]) and self._truth.value(x, order)
                return value and value._replace(value=sign * value.value)

            return at

        for column, role in enumerate(self._layout.roles):
            if role in ("point", "best", "a", "b") or (role is None and self._is_place(column)):
                yield Source("value", "f", of(column, 0, 1), column)
                yield Source("slope", "f′", of(column, 1, 1), column, 1)
                yield Source("slope", "f″", of(column, 2, 1), column, 2)
                if self._truth.sign < 0:
                    yield Source("value", "−f", of(column, 0, -1), column)

    def _lengths(self) -> Iterator[Source]:
        """People give the length of this row, the one before or the next, or half of it; a ratio either way up."""
        intervals = self._layout.intervals

        def length(row: int, share: float = 1) -> Number | None:
            ends = self._start if row < 0 else intervals[row] if row < len(intervals) else None
            return length_of(ends, share) if ends else None

        def ratio(over: Number | None, under: Number | None) -> Number | None:
            if not (over and under and abs(under.value) > 2 * under.slack):
                return None
            value = over.value / under.value
            return Number(value, (over.slack + abs(value) * under.slack) / (abs(under.value) - under.slack))

        if any(intervals):
            first = -1 if self._start else next(row for row, ends in enumerate(intervals) if ends)
            yield Source("length", "b − a", length)
            yield Source("length", "(b − a)/2", lambda row: length(row, 0.5))
            yield Source("length", "the length before", lambda row: length(row - 1))
            yield Source("length", "the next length", lambda row: length(row + 1))
            yield Source("ratio", "the length before over this one", lambda row: ratio(length(row - 1), length(row)))
            yield Source("ratio", "this length over the one before", lambda row: ratio(length(row), length(row - 1)))
            yield Source("ratio", "this length over the next", lambda row: ratio(length(row), length(row + 1)))
            yield Source("ratio", "the next length over this one", lambda row: ratio(length(row + 1), length(row)))
            yield Source("ratio", "the first length over this one", lambda row: ratio(length(first), length(row)))
            yield Source("ratio", "this length over the first", lambda row: ratio(length(row), length(first)))
