"""What the numbers say before any method is tried: which columns count, which are values of f, which may be x."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from lineopt_core.checking.reading.printed import Cells, Printed
from lineopt_core.errors import InputError, printable
from lineopt_core.search import Problem
from lineopt_core.search.rough import Rough
from lineopt_core.search.rule import RoughFunction
from lineopt_core.text.messages import Message

from .digits import SINGLE, capped, is_single, is_unrounded, sharpened
from .headers import NO_POINTS, hint_of, order_named, promised
from .meanings import SAMPLE, Meaning, is_surely, likeliest, printed_in, support, values_at

_MOST_COLUMNS = 40
_NOISE_MARGIN = 8  # another program rounds in another order
_STEADY = 0.7  # of the rows: a counter that goes up by 1 in more than these shows where rows are left out
_LONGEST_COUNT = 10  # evaluations in a step, or steps to a printed row
_NO_ACCIDENT = 5  # equal strides, that make a grid
_LAST = 5  # rows that show how precise the values are where it matters, near the minimum


@dataclass(frozen=True)
class Layout:
    table: Printed
    f: RoughFunction
    values: dict[int, Meaning]  # the columns that are f, f′ or f″ of another
    counters: list[int]
    places: list[int]  # the other columns that lie in the interval
    exact: Mapping[int, Cells] = field(default_factory=dict)  # columns of x, as their values were worked out from them

    @property
    def problem(self) -> Problem:
        return self.f.problem

    @cached_property
    def hints(self) -> list[str | None]:
        return [hint_of(header) for header in self.table.headers]

    @cached_property
    def numeric(self) -> list[int]:
        return [column for column, cells in enumerate(self.table.columns) if any(cells)]

    def name(self, column: int) -> str:
        return printable(self.table.headers[column]) or str(Message("column {number}", number=column + 1))

    def printed(self, column: int) -> Meaning:
        return printed_in(self.exact.get(column, self.table.columns[column]), self.name(column), column)

    @cached_property
    def arguments(self) -> set[int | None]:
        """The columns that have a value beside them."""
        return {value.of.column for value in self.values.values() if value.of}

    @cached_property
    def skipped(self) -> dict[int, int]:
        """For each row that follows a gap, how many were left out; at least that many, if nothing counts them."""
        gaps, counters = (
            dict.fromkeys(self.table.after_gaps, 1),
            [_counts(self.table.columns[c]) for c in self.counters],
        )
        for counts in sorted(counters, key=lambda counts: abs(counts[-1] - counts[0]))[:1]:
            strides = [abs(later - earlier) for earlier, later in pairwise(counts)]
            if len(counts) == len(self.table.lines) and strides.count(1) > _STEADY * len(strides):
                # Not at the first step, since it may be evaluations that are counted.
                gaps |= {row: stride - 1 for row, stride in enumerate(strides, 1) if stride > 1 and row > 1}
        return gaps


def lay_out(table: Printed, problem: Problem, names: Sequence[str] | None) -> Layout:
    if sum(map(any, table.columns)) > _MOST_COLUMNS:
        raise InputError(Message("The table has over {most} columns of numbers.", most=_MOST_COLUMNS))
    table = _named(table, names) if names else table
    if single := is_single(table.columns):
        loosened = [[x and x.loosened(SINGLE * abs(x.value)) for x in cells] for cells in table.columns]
        table = table._replace(columns=loosened)
    draft = Layout(table, RoughFunction(problem), {}, [], [])
    used = [column for column in draft.numeric if draft.hints[column] != "skipped"]
    ends = [column for column in used if draft.hints[column] in ("a", "b")]
    inside = [column for column in used if column in ends or _lies_inside(table.columns[column], problem)]
    xs = [column for column in inside if not promised(table.headers[column], table.headers)]
    # First each column alone, to find the values; then the columns of x together, which share their digits.
    columns = [
        sharpened([cells])[0] if i in xs or is_unrounded(cells) else cells for i, cells in enumerate(table.columns)
    ]
    noise = _noise(problem, [table.columns[x] for x in xs])
    f = RoughFunction(
        problem, noise=[size * SINGLE / math.ulp(1) / _NOISE_MARGIN if single else size for size in noise]
    )
    draft = replace(draft, table=table._replace(columns=columns), f=f)
    draft = replace(draft, values=dict(_values(draft, used, xs)))
    unvalued = [column for column in used if column not in (*draft.arguments, *draft.values)]
    counters = [column for column in unvalued if _is_counter(table.columns[column], draft.hints[column])]
    places = [column for column in xs if column not in (*draft.values, *counters)]
    points = [column for column in places if column in draft.arguments or draft.hints[column] not in NO_POINTS]
    columns = [(sharpened if is_unrounded(cells) else capped)([cells])[0] for cells in table.columns]
    together = sharpened([table.columns[column] for column in points], exact=(problem.a, problem.b))
    for column, cells in zip(points, together, strict=True):
        columns[column] = cells
    printed = [_slack([columns[c] for c, value in draft.values.items() if value.order == n]) for n in range(3)]
    layout = Layout(table._replace(columns=columns), replace(f, printed=printed), draft.values, counters, places)
    written = [table.columns[x] for x in points]
    is_grid = any(map(_is_grid, written))  # then x is exact; else it may be rounded, but no more than the others
    strict = replace(layout, exact=dict(zip(points, capped(written, times=0 if is_grid else 1), strict=True)))
    return strict if _bears_out(strict) else layout


def _is_grid(cells: Cells) -> bool:
    strides = [later.value - earlier.value for earlier, later in pairwise(filter(None, cells[:SAMPLE]))]
    return len(strides) >= _NO_ACCIDENT and all(stride and math.isclose(stride, strides[0]) for stride in strides)


def _bears_out(strict: Layout) -> bool:
    """x may have been rounded after f was worked out. Not if all values but one are f of x as it is written."""
    against = []
    for column, value in strict.values.items():
        assert value.of and value.of.column is not None
        (same,) = (one for one in values_at(strict.f, strict.printed(value.of.column)) if one.name == value.name)
        against += support(strict.table.columns[column], same).against
    return len(against) == 1 and against[0] > 0


def _named(table: Printed, names: Sequence[str]) -> Printed:
    used = [index for index, cells in enumerate(table.columns) if any(cells) or table.headers[index]]
    if len(names) not in (len(used), len(table.columns)):
        refusal = Message("--columns has {names:name|names}, but the table has {count:column|columns}.")
        raise InputError(refusal.given(names=len(names), count=len(used)))
    given = dict(zip(used if len(names) == len(used) else range(len(names)), names, strict=True))
    return table._replace(headers=[given.get(index) or "-" for index in range(len(table.columns))])


def _lies_inside(cells: Cells, problem: Problem) -> bool:
    """Most of it. A method that starts from a point may stray."""
    sample = [cell for cell in cells[:SAMPLE] + cells[-1:] if cell]
    return 2 * sum(cell.meets(Rough(problem.clamp(cell.value))) for cell in sample) >= len(sample)


def _values(draft: Layout, used: list[int], xs: list[int]) -> Iterator[tuple[int, Meaning]]:
    counters_last = sorted(xs, key=lambda x: _is_counter(draft.table.columns[x], draft.hints[x]))
    candidates = [value for x in counters_last for value in values_at(draft.f, draft.printed(x))]
    for column in used:
        order = order_named(draft.table.headers[column])
        others = (one for one in candidates if one.of and one.of.column != column and order in (None, one.order))
        found = likeliest(draft.table.columns[column], others, draft.hints[column])
        if found and (found[1].agreeing > 1 or draft.hints[column] == "value" or _is_stuck(draft, column, found[0])):
            yield column, found[0]


def _is_stuck(draft: Layout, column: int, value: Meaning) -> bool:
    """The value at a point that never moves."""
    cells = draft.table.columns[column]
    return len({cell.value for cell in cells[:SAMPLE] if cell}) == 1 and bool(cells[0] and is_surely(cells[0], value))


def _counts(cells: Cells) -> list[int]:
    """Empty unless they are all written as whole numbers."""
    filled = [cell for cell in cells if cell]
    return [int(cell.value) for cell in filled] if all(cell.value.is_integer() for cell in filled) else []


def _is_counter(cells: Cells, hint: str | None) -> bool:
    """It counts up or down at nearly every row: iterations, evaluations, or the numbers of a plan."""
    counts = _counts(cells)
    if not counts or min(counts) < 0 or hint in ("a", "b", "length"):
        return False
    moves = [later - earlier for earlier, later in pairwise(counts)]
    if not (all(move >= 0 for move in moves) or all(move <= 0 for move in moves)):
        return False
    is_counting = all(abs(move) <= _LONGEST_COUNT for move in moves[1 : len(moves) // 2 + 1])
    is_plan = all(abs(move) in counts for move in moves[2:-2])  # Fibonacci's numbers differ by each other
    return hint == "counter" or ((is_counting or is_plan) and 0 < len(moves) <= 2 * sum(map(bool, moves)))


def _noise(problem: Problem, columns: list[Cells]) -> list[float]:
    """Of f, f′ and f″, where the table ends."""
    lasts = [next(cell.value for cell in reversed(cells) if cell) for cells in columns]
    xs = np.array([x for x in lasts if problem.contains(x)] or [0.0])
    with np.errstate(all="ignore"):
        orders = problem.f.sampler(xs.min(), xs.max())(xs, 2, None)
    return [_NOISE_MARGIN * float(np.nan_to_num(np.median(order.noise), posinf=0)) for order in orders]


def _slack(columns: list[Cells]) -> float:
    lasts = (cell.slack for cells in columns for cell in [*filter(None, cells)][-_LAST:])
    return min((slack for slack in lasts if slack < math.inf), default=0.0)
