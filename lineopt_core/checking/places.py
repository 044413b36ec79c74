"""Where a probe may rightly stand: at its ideal place, at the point that was kept, or at that one's mirror image."""

from collections.abc import Iterable

from .cells import Number
from .cuts import Cut
from .rules import Probe, Rule

Places = list[Number]  # any of which will do, the ideal one first
DRIFT = 0.01  # of the length: how far a reflected probe may stand from its ideal place
_FLOAT_DRIFT = 1e-6
_REMEMBERED = 10


class Memory:
    """The probes of the last cut. Where the table does not print them, every place that they may have had."""

    def __init__(self, rule: Rule, first: Cut) -> None:
        self._reuses = rule.reuses
        self._earlier = _inherited(rule, first) if rule.reuses else []
        self.is_upset = False  # after a slip, a reflected point may stand anywhere

    def places(self, cut: Cut, ideal: Probe) -> Places:
        exact = Number(ideal.x, cut.slack + ideal.slack + self._reuses * _FLOAT_DRIFT * cut.length)
        limit = cut.length * (1 if self.is_upset else DRIFT) + 6 * cut.slack
        mirrored = [one for one in self._mirrored(cut) if abs(one.value - ideal.x) + one.slack <= limit]
        others = (one for one in dict.fromkeys(self._earlier + mirrored) if cut.holds(one))
        return [exact, *(one for one in others if abs(one.value - exact.value) + one.slack > exact.slack)]

    def keep(self, probes: Iterable[Places]) -> None:
        if self._reuses:
            self._earlier = [place for places in probes for place in places[:_REMEMBERED]]

    def why_misplaced(self, cut: Cut, point: Number) -> str:
        if any(point.meets(one.value, one.slack) for one in self._mirrored(cut)):
            return "A probe has drifted: placing it by reflection (a + b − x) lets rounding grow."
        return "A probe is misplaced."

    def _mirrored(self, cut: Cut) -> Places:
        a, b = cut.before
        inside = filter(cut.holds, self._earlier)
        return [Number(a.value + b.value - one.value, a.slack + b.slack + one.slack) for one in inside]


def _inherited(rule: Rule, first: Cut) -> Places:
    """The probes of the cut before the table's first, in case it begins one step in."""
    a, b = (end.value for end in first.before)
    length = (b - a) / rule.probes(-1, 0, 1)[-1].x
    return [Number(probe.x, 3 * first.slack) for low in (a, b - length) for probe in rule.probes(-1, low, low + length)]
