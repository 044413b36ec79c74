"""A table's cuts, and what is true of them under any method."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from lineopt_core.text.numerals import short

from .cells import Number
from .faults import Fault
from .layout import Interval, Layout
from .truth import Truth


class Cut(NamedTuple):
    before: Interval
    after: Interval | None  # None for the probes of a last row that no cut follows
    from_row: int  # -1 for [A, B], when the table begins after the first cut
    to_row: int
    span: int  # iterations; more than one where rows are left out

    @property
    def slack(self) -> float:
        return max(end.slack for end in self.before)

    @property
    def length(self) -> float:
        return self.before[1].value - self.before[0].value

    def holds(self, point: Number) -> bool:
        return self.before[0].value + self.slack < point.value < self.before[1].value - self.slack

    def probe_row(self, after: bool) -> int | None:
        """Where its probes are printed, if rows show the interval `after` their cut, or else before it."""
        if after:
            return self.to_row if self.after else None
        return self.from_row if self.from_row >= 0 else None

    @property
    def is_idle(self) -> bool:
        return self.after is not None and all(x.value == y.value for x, y in zip(self.before, self.after, strict=True))


def cuts_of(layout: Layout, start: Interval | None) -> list[Cut]:
    rows = [
        (row, ends)
        for row, ends in enumerate(layout.intervals)
        if ends and math.isfinite(ends[1].value - ends[0].value)
    ]
    cuts = [Cut(start, rows[0][1], -1, rows[0][0], 1)] if start and rows else []
    for (earlier, before), (later, after) in pairwise(rows):
        cuts.append(Cut(before, after, earlier, later, max(layout.numbers[later] - layout.numbers[earlier], 1)))
    return cuts + [Cut(ends, None, row, row, 1) for row, ends in rows[-1:]]


def printed(interval: Interval) -> str:
    return f"[{interval[0].text}, {interval[1].text}]"


def nesting_faults(layout: Layout, cuts: Sequence[Cut]) -> Iterator[Fault]:
    for row, ends in enumerate(layout.intervals):
        if ends and not (-math.inf < ends[0].value - ends[0].slack <= ends[1].value + ends[1].slack < math.inf):
            yield Fault(row, "not-nested", f"{printed(ends)} is no interval.", "Its ends are swapped or lost.", {})
    for cut in cuts:
        if cut.after:
            (a0, b0), (a, b) = cut.before, cut.after
            if (a.value < a0.value and not a.meets(a0.value, a0.slack)) or (
                b.value > b0.value and not b.meets(b0.value, b0.slack)
            ):
                finding = f"{printed(cut.after)} should lie inside {printed(cut.before)}."
                slip = (
                    "The table is for another interval."
                    if cut.from_row < 0
                    else "An end is mistyped, or a point fell outside."
                )
                yield Fault(cut.to_row, "not-nested", finding, slip, {})


def losses(cuts: Sequence[Cut], truth: Truth) -> Iterator[Fault]:
    def held(interval: Interval) -> list[tuple[float, float]]:
        low, high = interval[0].value - 2 * interval[0].slack, interval[1].value + 2 * interval[1].slack
        return [(start, end) for start, end in truth.minimisers if low <= end and start <= high]

    for cut in cuts:
        if cut.after and not cut.is_idle and not held(cut.after) and (lost := held(cut.before)):
            goal, x = "minimiser" if truth.sign > 0 else "maximiser", short(sum(lost[0]) / 2, 10)
            finding = f"{printed(cut.after)} has lost the {goal} {x}, which {printed(cut.before)} held."
            yield Fault(cut.to_row, "lost-minimiser", finding, "The wrong side was dropped.", {})
