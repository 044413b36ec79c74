"""Which method, in which convention, made a table."""

import math
import statistics
from itertools import combinations

from .cases import Case, cases
from .cells import Number
from .cuts import Cut
from .layout import Layout
from .rules import NAMED, rules
from .trial import Trial
from .truth import Truth

# lineopt's own exports name each step, and a step of one of these kinds belongs to none of the named methods.
_OTHER_KINDS = {"parabolic", "secant", "model", "closing", "level", "end", "grid"}


def likeliest(layout: Layout, cuts: list[Cut], truth: Truth, points: list[int], method: str | None) -> Case | None:
    """The case that explains the most, if it explains enough to blame the table for the rest."""
    if not cuts or (method not in NAMED if method else layout.table.words & _OTHER_KINDS):
        return None
    intervals = [cut.before for cut in cuts if not cut.is_idle]
    has_one_probe = len(points) == 1 and ("slope" in layout.roles or layout.table.headers[points[0]] == "u")
    methods = [method] if method else ["bisection"] if has_one_probe else NAMED
    trials = [
        Trial(case, layout, cuts, truth)
        for rule in rules(intervals, _gaps(layout, points), sum(cut.span for cut in cuts) - 1)
        if rule.method in methods
        for case in cases(rule, layout, cuts, points)
    ]
    best = max(trials, key=lambda trial: trial.score)
    if method:
        return best.case
    # Points that are none of the method's probes speak of another method that only looks like it.
    is_foreign = bool(points) and best.case.columns.count(None) == len(best.case.columns) and best.misfits
    enough = best.fits > max(best.misfits, best.case.rule.method == "dichotomy" and None in best.case.columns)
    return best.case if enough and not is_foreign else None


def _gaps(layout: Layout, points: list[int]) -> list[Number]:
    gaps = []
    for first, second in combinations(points[:4], 2):
        pairs = zip(layout.table.columns[first][:9], layout.table.columns[second][:9], strict=True)
        found = [
            Number(abs(y.value - x.value), x.slack + y.slack)
            for x, y in pairs
            if x and y and math.isfinite(y.value - x.value)
        ]
        gaps += [statistics.median_low(found)] if found else []
    return gaps
