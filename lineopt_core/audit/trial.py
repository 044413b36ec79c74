"""A table held to one rule, cut by cut.

Each cut is judged from the table's own interval before it, so rounding does not pile up and a slip stays in its row.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .cells import Number
from .cuts import Cut, printed
from .faults import Fault, like
from .layout import Layout
from .rules import Probe, Rule
from .sides import allowed_sides, comparison, outcomes
from .truth import Truth

_DRIFT = 0.01  # of the length: how far a reflected probe may stand from its ideal place
_REMEMBERED = 10


class Case(NamedTuple):
    """A rule, and where the table prints its probes."""

    rule: Rule
    after: bool  # a row shows the interval after its probes' cut, not the one that they stand in
    columns: tuple[int | None, ...]  # of each probe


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
    for after in (False, True)[: 1 + bool(points)]:
        rows = [
            (cut, probes, _row(cut, after))
            for cut, probes in numbered(cuts, rule)
            if probes and _drift(cut) > cut.slack / 10
        ]
        sure: list[int | None] = []
        likely: list[int | None] = []
        for slot in range(len(rule.probes(0, 0, 1))):
            shares = {}
            for column in (column for column in points if column not in likely):
                near = [
                    cell.meets(probes[slot].x, cut.slack + probes[slot].slack + rule.reuses * _drift(cut))
                    for cut, probes, row in rows
                    if row is not None and (cell := layout.table.columns[column][row]) and cell.slack < 10 * _drift(cut)
                ]
                shares[column] = max(sum(near) / (len(near) or 1), 0.5 * (near[:2] == [True, True]))
            best, share = max(shares.items(), key=lambda pair: pair[1], default=(None, 0))
            sure.append(best if share > 0.9 else None)
            likely.append(best if share > 0.4 else None)
        yield from (Case(rule, after, columns) for columns in dict.fromkeys((tuple(likely), tuple(sure))))


def _row(cut: Cut, after: bool) -> int | None:
    """Where this cut's probes are printed."""
    if after:
        return cut.to_row if cut.after else None
    return cut.from_row if cut.from_row >= 0 else None


def _inherited(rule: Rule, first: Cut) -> list[Number]:
    """The probes of the cut before the table's first, in case it begins one step in."""
    a, b = (end.value for end in first.before)
    length = (b - a) / rule.probes(-1, 0, 1)[-1].x
    return [Number(probe.x, 3 * first.slack) for low in (a, b - length) for probe in rule.probes(-1, low, low + length)]


def _drift(cut: Cut) -> float:
    return _DRIFT * (cut.before[1].value - cut.before[0].value)


class Trial:
    def __init__(self, case: Case, layout: Layout, cuts: Sequence[Cut], truth: Truth) -> None:
        self.case, self._layout, self._truth = case, layout, truth
        self.faults: list[Fault] = []
        self.judged: set[int] = set()  # the rows whose cut the rule has vouched for
        self.fits = self.misfits = self.explained = 0
        self._earlier = _inherited(case.rule, cuts[0]) if case.rule.reuses else []  # points that may be reused
        self._is_upset = False  # after a slip, a reflected point may stand anywhere
        self._sides: list[tuple[bool, bool]] = []  # for each cut: was it right, and does comparing the ends explain it?
        for cut, ideal in numbered(cuts, case.rule):
            if ideal:
                self._judge(cut, ideal)
            elif cut.after:
                finding = f"The plan ({case.rule.convention}) ended with {printed(cut.before)}, but the table goes on."
                self._fault(
                    cut.to_row, "past-the-plan", finding, "The run is past its plan, where no probe has a place."
                )
                self.explained += 1  # it is a slip of this very rule, so it counts less against it
                self.misfits += self.misfits < 4
        slip = self._habit()
        self.faults = [fault._replace(slip=slip) if fault.code == "wrong-side" else fault for fault in self.faults]

    def _judge(self, cut: Cut, ideal: Sequence[Probe]) -> None:
        row, count = _row(cut, self.case.after), len(self.faults)
        shown = [
            None if row is None or column is None else self._layout.table.columns[column][row]
            for column in self.case.columns
        ]
        places = [self._places(cut, probe) for probe in ideal]
        for slot, cell in enumerate(shown):
            if cell and row is not None:
                if any(cell.meets(place.value, place.slack) for place in places[slot]):
                    self.explained += 1
                else:
                    self._misplaced(cut, row, slot, cell, ideal[slot])
                places[slot] = [cell, *places[slot]] if len(self.faults) > count else [cell]
        if cut.after and cut.span == 1:
            self._judge_cut(cut, ideal, places, shown)
            is_fit = all(fault.code == "wrong-side" for fault in self.faults[count:])
            self.fits, self.misfits = self.fits + is_fit, self.misfits + (not is_fit)
        self._earlier = [place for found in places for place in found[:_REMEMBERED]]

    def _places(self, cut: Cut, ideal: Probe) -> list[Number]:
        """Where a probe may rightly stand: at its ideal place, at the point that is kept, or at that one's mirror."""
        if not self.case.rule.reuses:
            return [Number(ideal.x, cut.slack + ideal.slack)]
        drift, (a, b) = _drift(cut) * (100 if self._is_upset else 1), cut.before
        exact = Number(ideal.x, cut.slack + ideal.slack + _drift(cut) / 1e4)  # floats drift a little too
        mirrored = [one for one in self._mirrored(cut) if abs(one.value - ideal.x) + one.slack <= drift + 6 * cut.slack]
        others = (one for one in dict.fromkeys(self._earlier + mirrored) if a.value < one.value < b.value)
        return [exact, *(one for one in others if abs(one.value - exact.value) + one.slack > exact.slack)]

    def _mirrored(self, cut: Cut) -> list[Number]:
        a, b = cut.before
        inside = (one for one in self._earlier if a.value + a.slack < one.value < b.value - b.slack)
        return [Number(a.value + b.value - one.value, a.slack + b.slack + one.slack) for one in inside]

    def _misplaced(self, cut: Cut, row: int, slot: int, cell: Number, ideal: Probe) -> None:
        column, right = self.case.columns[slot] or 0, like(ideal.x, cell, *cut.before)
        name = self._layout.table.headers[column] or f"Probe {slot + 1}"
        finding = f"{name} is {cell.text}, but in {printed(cut.before)} it belongs at {right}."
        self._fault(row, "probe", finding, self._why_misplaced(cut, cell), {column: right})

    def _why_misplaced(self, cut: Cut, cell: Number) -> str:
        if self.case.rule.reuses and any(
            cell.meets(one.value, one.slack) for one in (*self._earlier, *self._mirrored(cut))
        ):
            return "A probe has drifted: placing it by reflection (a + b − x) lets rounding grow."
        return "A probe is misplaced."

    def _judge_cut(
        self, cut: Cut, ideal: Sequence[Probe], places: list[list[Number]], shown: list[Number | None]
    ) -> None:
        assert cut.after
        options = outcomes(self.case.rule, cut.before, places)
        taken = {
            side
            for side, ends in options.items()
            if all(
                any(end.meets(one.value, one.slack) for one in may) for end, may in zip(cut.after, ends, strict=True)
            )
        }
        probes = [cell or found[0] for cell, found in zip(shown, places, strict=True)]
        allowed = allowed_sides(self._truth, probes, cut.slack)
        if taken and not taken & allowed:
            allowed = allowed_sides(self._truth, probes, cut.slack, self._rounding(cut, probes))
        if taken and (taken & allowed or not allowed):
            ideal_ends = (zip(cut.after, options[side], strict=True) for side in taken)
            self.explained += 1 + any(
                all(end.meets(may[0].value, may[0].slack) for end, may in one) for one in ideal_ends
            )
            self.judged |= set() if ideal[0].is_free and not all(shown) else {cut.to_row}
        else:
            side = min(allowed or options, key=list(options).index)
            right = [like(may[0].value, *cut.after) for may in options[side]]
            should = {
                column: text
                for end, text in zip("ab", right, strict=True)
                if (column := self._layout.column(end)) is not None
            }
            finding = f"{printed(cut.after)} should be [{right[0]}, {right[1]}]"
            if taken:
                self._fault(
                    cut.to_row, "wrong-side", f"{finding}, since {comparison(self._truth, probes)}.", "", should
                )
            else:
                moved = max(
                    zip(cut.after, cut.before, strict=True), key=lambda ends: abs(ends[0].value - ends[1].value)
                )[0]
                slip = "An end is not the probe that it should be." if all(shown) else self._why_misplaced(cut, moved)
                self._fault(
                    cut.to_row,
                    "cut",
                    f"{finding}, the part of {printed(cut.before)} that {self.case.rule.method} keeps.",
                    slip,
                    should,
                )
        if taken:
            self._sides.append((bool(taken & allowed), bool(taken & allowed_sides(self._truth, cut.before, 0))))

    def _rounding(self, cut: Cut, probes: Sequence[Number]) -> float:
        """How far apart two values can be and yet look equal: in floats, or in the digits that the table gives f."""
        row, layout = _row(cut, self.case.after), self._layout
        cells = [
            cells[row]
            for cells, role in zip(layout.table.columns, layout.roles, strict=True)
            if role == "value" and row is not None
        ]
        are_apart = probes[-1].value - probes[0].value > 4 * cut.slack  # or f was computed from more digits than these
        alike = [cell.slack for cell in cells if cell and [one and one.value for one in cells].count(cell.value) > 1]
        return max(self._truth.noise(probes[0].value, len(probes) == 1), 2 * max(alike, default=0) * are_apart)

    def _habit(self) -> str:
        rights, by_ends = zip(*self._sides, strict=True) if self._sides else ((), ())
        if len(rights) > 2 and not any(rights):
            other = "the maximum, add" if self._truth.sign > 0 else "the minimum, leave out"
            return f"Every cut drops the wrong side: the comparison is reversed. If it is {other} --maximize."
        if len(by_ends) > 3 and all(by_ends):
            compared = "comparing the ends in place of the probes"
            return f"The wrong side was dropped, {'by' if rights.count(False) > 1 else 'perhaps by'} {compared}."
        return "The wrong side was dropped."

    def _fault(self, row: int, code: str, finding: str, slip: str, should: dict[int, str] | None = None) -> None:
        self.faults.append(Fault(row, code, finding, slip, should or {}))
        if code != "wrong-side":
            self.explained -= 2
            self._is_upset = True
