"""A rule together with where a table prints its probes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .cells import Number
from .cuts import Cut
from .layout import Layout
from .places import DRIFT
from .rules import Probe, Rule


class Case(NamedTuple):
    rule: Rule
    after: bool  # a row shows the interval after its probes' cut, not the one that they stand in
    columns: tuple[int | None, ...]  # of each probe

    def shown(self, layout: Layout, cut: Cut) -> list[Number | None]:
        return [layout.cell(cut.probe_row(self.after), column) for column in self.columns]


def numbered(cuts: Sequence[Cut], rule: Rule) -> Iterator[tuple[Cut, Sequence[Probe]]]:
    """Each cut with its ideal probes. A row that repeats the interval is no iteration, unless the plan is over."""
    index = 0
    for cut in cuts:
        probes = rule.probes(index, cut.before[0].value, cut.before[1].value)
        if not cut.is_idle or (not probes and cut.to_row < cuts[-1].to_row):
            index += cut.span
            yield cut, probes


def cases(rule: Rule, layout: Layout, cuts: Sequence[Cut], points: Sequence[int]) -> Iterator[Case]:
    """Each probe gets the column that nearly always follows it; or that often does, for a slip may upset it."""
    ideals = [(cut, probes) for cut, probes in numbered(cuts, rule) if probes and cut.length > 10 * cut.slack]

    def share(column: int, slot: int, after: bool) -> float:
        near = [
            cell.meets(probes[slot].x, cut.slack + probes[slot].slack + rule.reuses * DRIFT * cut.length)
            for cut, probes in ideals
            if (cell := layout.cell(cut.probe_row(after), column)) and cut.length > 10 * cell.slack
        ]
        return max(sum(near) / (len(near) or 1), 0.5 * (near[:2] == [True, True]))

    for after in (False, True) if points else (False,):
        sure: list[int | None] = []
        likely: list[int | None] = []
        for slot in range(len(rule.probes(0, 0, 1))):
            shares = {column: share(column, slot, after) for column in points if column not in likely}
            best, most = max(shares.items(), key=lambda pair: pair[1], default=(None, 0))
            sure.append(best if most > 0.9 else None)
            likely.append(best if most > 0.4 else None)
        yield from (Case(rule, after, columns) for columns in dict.fromkeys((tuple(likely), tuple(sure))))
