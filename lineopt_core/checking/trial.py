"""A table held to one case, cut by cut.

Each cut is judged from the table's own interval before it, so rounding does not pile up and a slip stays in its row.
"""

from collections.abc import Sequence

from .cases import Case, numbered
from .cells import Number
from .cuts import Cut, printed
from .faults import Fault, like
from .layout import Layout
from .places import Memory, Places
from .rules import Probe
from .sides import allowed_sides, comparison, habit, outcomes, sides_taken
from .truth import Truth


class Trial:
    def __init__(self, case: Case, layout: Layout, cuts: Sequence[Cut], truth: Truth) -> None:
        self.case, self._layout, self._truth, self._memory = case, layout, truth, Memory(case.rule, cuts[0])
        self.faults: list[Fault] = []
        self.vouched: set[int] = set()  # the rows whose cut is certainly right
        self.fits = self.misfits = 0  # cuts that have the method's geometry, whichever side they drop; and the others
        self.score = 0  # how much of the table the case explains
        self._choices: list[tuple[bool, bool]] = []  # for `habit`
        for cut, ideal in numbered(cuts, case.rule):
            if ideal:
                self._judge(cut, ideal)
            elif cut.after:
                self._past_the_plan(cut)
        slip = habit(self._choices, truth.sign)
        self.faults = [fault._replace(slip=slip) if fault.code == "wrong-side" else fault for fault in self.faults]

    def _judge(self, cut: Cut, ideal: Sequence[Probe]) -> None:
        known_faults, shown = len(self.faults), self.case.shown(self._layout, cut)
        places = [self._judge_probe(cut, *probe) for probe in zip(ideal, shown, self.case.columns, strict=True)]
        if cut.after and cut.span == 1:
            # A probe whose place is free, and not printed, could excuse any cut.
            if self._judge_cut(cut, places, all(shown)) and (all(shown) or not ideal[0].is_free):
                self.vouched.add(cut.to_row)
            is_fit = all(fault.code == "wrong-side" for fault in self.faults[known_faults:])
            self.fits, self.misfits = self.fits + (is_fit and not ideal[0].is_free), self.misfits + (not is_fit)
        self._memory.keep(places)

    def _judge_probe(self, cut: Cut, ideal: Probe, cell: Number | None, column: int | None) -> Places:
        places, row = self._memory.places(cut, ideal), cut.probe_row(self.case.after)
        if not cell or row is None or column is None:
            return places
        if any(cell.meets(place.value, place.slack) for place in places):
            self.score += 1
            return [cell]
        right = like(ideal.x, cell, *cut.before)
        finding = f"{self._layout.name(column)} is {cell.text}, but in {printed(cut.before)} it belongs at {right}."
        self._misfit(Fault(row, "probe", finding, self._memory.why_misplaced(cut, cell), {column: right}))
        return [cell, *places]  # it may be a misprint, with the cut made at the right place

    def _judge_cut(self, cut: Cut, places: list[Places], are_shown: bool) -> bool:
        assert cut.after
        options, probes = outcomes(self.case.rule, cut.before, places), [found[0] for found in places]
        taken, allowed = sides_taken(cut.after, options), allowed_sides(self._truth, probes, cut.slack)
        if taken and not taken & allowed:
            allowed = allowed_sides(self._truth, probes, cut.slack, self._rounding(cut, probes))
        if taken:
            self._choices.append((bool(taken & allowed), bool(taken & allowed_sides(self._truth, cut.before, 0))))
        if taken and (taken & allowed or not allowed):
            is_ideal = sides_taken(cut.after, {side: (lows[:1], highs[:1]) for side, (lows, highs) in options.items()})
            self.score += 2 if is_ideal else 1
            return True
        side = next(side for side in options if side in allowed or not allowed)
        low, high = (like(ends[0].value, *cut.after) for ends in options[side])
        should = {self._layout.roles.index("a"): low, self._layout.roles.index("b"): high}
        finding = f"{printed(cut.after)} should be [{low}, {high}]"
        if taken:
            finding += f", since {comparison(self._truth, probes)}."
            self.faults.append(Fault(cut.to_row, "wrong-side", finding, "", should))
        else:
            finding += f", the part of {printed(cut.before)} that {self.case.rule.method} keeps."
            moved = cut.after[cut.after[0].meets(cut.before[0].value)]
            slip = "An end is not the probe that it should be." if are_shown else self._memory.why_misplaced(cut, moved)
            slip = "The first cut is wrong, or the table is for another interval." if cut.from_row < 0 else slip
            self._misfit(Fault(cut.to_row, "cut", finding, slip, should))
        return False

    def _rounding(self, cut: Cut, probes: Sequence[Number]) -> float:
        """How far apart two values can be and yet look equal: in floats, or in the digits that the table gives f."""
        noise = self._truth.noise(probes[0].value, order=len(probes) == 1)
        if probes[-1].value - probes[0].value <= 4 * cut.slack:  # f was computed from more digits than are printed
            return noise
        row, roles = cut.probe_row(self.case.after), self._layout.roles
        cells = [cell for i, role in enumerate(roles) if role == "value" and (cell := self._layout.cell(row, i))]
        values = [cell.value for cell in cells]
        return max([noise, *(2 * cell.slack for cell in cells if values.count(cell.value) > 1)])

    def _past_the_plan(self, cut: Cut) -> None:
        finding = f"The plan ({self.case.rule.convention}) ended with {printed(cut.before)}, but the table goes on."
        self.faults.append(Fault(cut.to_row, "past-the-plan", finding, "The run is past its plan.", {}))
        # It is a slip of this very rule, so it counts less against it.
        self.score -= 1
        self.misfits += self.misfits < 4

    def _misfit(self, fault: Fault) -> None:
        self.faults.append(fault)
        self.score -= 2
        self._memory.is_upset = True
