"""From a file's bytes to a verdict."""

import math
import statistics
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from lineopt_core.errors import InputError
from lineopt_core.formula import Formula
from lineopt_core.numerals import exact

from .cells import Number
from .cuts import Cut, cuts_of, losses, nesting_faults
from .decoding import decoded
from .derived import Derived
from .faults import Fault, distinct
from .layout import CURE, Interval, Layout, lay_out
from .reading import SAMPLE, read_table
from .rules import NAMED, rules
from .trial import Case, Trial, cases
from .truth import Truth

# lineopt's own exports name each step, and a step of one of these kinds belongs to none of the named methods.
_OTHER_KINDS = {"parabolic", "secant", "model", "closing", "level", "end", "grid"}


class Audit(NamedTuple):
    layout: Layout
    truth: Truth
    cuts: list[Cut]
    case: Case | None  # None when no named method fits
    checked: dict[int, str]  # what each column was checked as
    faults: list[Fault]


def audit(
    data: bytes,
    f: Formula,
    whole: tuple[float, float] | None = None,
    sign: float = 1.0,
    method: str | None = None,
    names: Sequence[str] | None = None,
) -> Audit:
    """With a `method`, the table is held to it however badly it fits; with one that has no rule, to no rule."""
    layout = lay_out(read_table(decoded(data)), names, whole)
    start = _start(layout, whole)
    cuts = cuts_of(layout, start)
    truth = Truth(f, *(whole or _hull(layout)), sign)
    derived = Derived(layout, truth, start)
    if not (cuts or derived.sources):
        raise InputError(
            f"The table has no columns of an interval, nor of x and f(x), so nothing can be checked. {CURE}"
        )
    if method in NAMED and not cuts:
        raise InputError(f"The table has no interval to hold to {method}. {CURE}")
    points = [
        index
        for index, role in enumerate(layout.roles[:40])
        if role in (None, "point") and index not in derived.sources
    ]
    case = _likeliest(layout, cuts[:SAMPLE], truth, points, method)
    faults = [*nesting_faults(layout, cuts), *derived.faults()]
    if case:
        trial = Trial(case, layout, cuts, truth)
        first = min((fault.row for fault in trial.faults), default=math.inf)
        faults += [
            *trial.faults,
            *losses([c for c in cuts if c.to_row not in trial.judged and c.to_row < first], truth),
        ]
    else:
        faults += losses(cuts, truth)
    checked = {index: role for index, role in enumerate(layout.roles) if role in ("a", "b")}
    checked |= {
        source.argument: "x"
        for source in derived.sources.values()
        if source.argument in (*points, layout.column("best")) and source.argument is not None
    }
    checked |= {column: "a probe" for column in (case.columns if case else ()) if column is not None}
    checked |= {column: source.name for column, source in derived.sources.items()}
    return Audit(layout, truth, cuts, case, checked, distinct(faults))


def _start(layout: Layout, whole: tuple[float, float] | None) -> Interval | None:
    """[A, B], if the table begins after it."""
    first = layout.intervals[0]
    if not (whole and first) or all(end.meets(given) for end, given in zip(first, whole, strict=True)):
        return None
    slack = min(end.slack for end in first)  # the table's maker may have rounded an end such as 2π
    return Number(whole[0], slack, exact(whole[0])), Number(whole[1], slack, exact(whole[1]))


def _hull(layout: Layout) -> tuple[float, float]:
    ends = [end.value for interval in layout.intervals if interval for end in interval]
    others = (
        cell.value
        for cells, role in zip(layout.table.columns, layout.roles, strict=True)
        for cell in cells
        if cell and role in (None, "point")
    )
    places = [place for place in ends or others if abs(place) < 1e300]
    return min(places, default=0.0), max(places, default=0.0)


def _likeliest(layout: Layout, cuts: list[Cut], truth: Truth, points: list[int], method: str | None) -> Case | None:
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
    best = max(trials, key=lambda trial: trial.explained)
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
