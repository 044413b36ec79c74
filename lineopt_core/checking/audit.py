"""From a file's bytes to a verdict."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lineopt_core.errors import InputError
from lineopt_core.search import Problem
from lineopt_core.text.numerals import exact

from .cases import Case
from .cells import Number
from .cuts import Cut, cuts_of, losses, nesting_faults
from .decoding import decoded
from .derived import Derived
from .ends import CURE
from .faults import Fault, distinct
from .layout import Interval, Layout, lay_out
from .reading import SAMPLE, read_table
from .recognise import likeliest
from .rules import NAMED
from .trial import Trial
from .truth import Truth


class Audit(NamedTuple):
    layout: Layout
    truth: Truth
    cuts: list[Cut]
    case: Case | None  # None when no named method fits
    checked: dict[int, str]  # what each column was checked as
    faults: list[Fault]


def audit(data: bytes, problem: Problem, method: str | None = None, names: Sequence[str] | None = None) -> Audit:
    """With a `method`, the table is held to it however badly it fits; with one that has no rule, to no rule."""
    whole = (problem.a, problem.b) if problem.bounded else None
    layout = lay_out(read_table(decoded(data)), names, whole)
    start = _start(layout, whole)
    cuts = cuts_of(layout, start)
    a, b = whole or _hull(layout)
    truth = Truth(problem._replace(a=a, b=b))
    derived = Derived(layout, truth, start)
    if not (cuts or derived.sources):
        raise InputError(
            f"The table has no columns of an interval, nor of x and f(x), so nothing can be checked. {CURE}"
        )
    if method in NAMED and not cuts:
        raise InputError(f"The table has no interval to hold to {method}. {CURE}")
    points = [column for column in layout.columns(None, "point") if column not in derived.sources]
    case = likeliest(layout, cuts[:SAMPLE], truth, points, method)
    faults, doubted = [*nesting_faults(layout, cuts), *derived.faults()], cuts
    if case:
        trial = Trial(case, layout, cuts, truth)
        first = min((fault.row for fault in trial.faults), default=math.inf)
        faults += trial.faults
        doubted = [cut for cut in cuts if cut.to_row < first and cut.to_row not in trial.vouched]
    checked = {source.argument: "x" for source in derived.sources.values() if source.argument is not None}
    checked |= dict.fromkeys(layout.columns("a", "b"), "an end")
    checked |= {column: "a probe" for column in (case.columns if case else ()) if column is not None}
    checked |= {column: source.name for column, source in derived.sources.items()}
    return Audit(layout, truth, cuts, case, checked, distinct([*faults, *losses(doubted, truth)]))


def _start(layout: Layout, whole: tuple[float, float] | None) -> Interval | None:
    """[A, B], if the table begins after it."""
    first = layout.intervals[0]
    if not (whole and first) or all(end.meets(given) for end, given in zip(first, whole, strict=True)):
        return None
    slack = min(end.slack for end in first)  # the table's maker may have rounded an end such as 2π
    return Number(whole[0], slack, exact(whole[0])), Number(whole[1], slack, exact(whole[1]))


def _hull(layout: Layout) -> tuple[float, float]:
    ends = [end.value for interval in layout.intervals if interval for end in interval]
    others = (cell.value for column in layout.columns(None, "point") for cell in layout.table.columns[column] if cell)
    places = [place for place in ends or others if abs(place) < 1e300]
    return min(places, default=0.0), max(places, default=0.0)
