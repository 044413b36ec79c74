"""The methods that a table can be held to, in each convention that courses use."""

import math
import statistics
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from lineopt_core.methods.fibonacci import share
from lineopt_core.methods.golden import SHARE
from lineopt_core.text.numerals import short

from .cells import Number
from .layout import Interval, length_of

NAMED = ("golden", "fibonacci", "bisection", "halving", "dichotomy")  # of two that fit alike, the earlier is named


class Probe(NamedTuple):
    x: float
    slack: float = 0.0
    is_free: bool = False  # the method leaves its exact place to the user


class Rule(NamedTuple):
    method: str
    convention: str
    probes: Callable[[int, float, float], Sequence[Probe]]  # for cut number i of [a, b]; none once the plan is over
    reuses: bool = False
    cuts_at_midpoint: bool = False


def rules(intervals: Sequence[Interval], gaps: Sequence[Number], cuts: int) -> Iterator[Rule]:
    """`gaps` are distances between two columns of points, any of which may be dichotomy's delta."""
    yield _golden(SHARE, "")
    for digits in (3, 4, 5, 2):
        yield _golden(round(SHARE, digits), f"the constant rounded to {1 - SHARE:.{digits}f}")
    for count in sorted({*range(4, 20), *range(max(cuts - 4, 4), min(cuts + 9, 200))}, key=lambda n: abs(n - cuts - 1)):
        yield _fibonacci(count, 0.0)
        if count - 2 < len(intervals):  # some plans make room for the last probe's delta from the start
            before, after = map(length_of, intervals[count - 3 : count - 1])
            if 3 * (before.slack + after.slack) < (delta := 2 * before.value - 3 * after.value) < before.value / 8:
                yield _fibonacci(count, delta)
    yield Rule("bisection", "", lambda _, a, b: [Probe((a + b) / 2)], cuts_at_midpoint=True)
    yield Rule("halving", "", lambda _, a, b: [Probe(a + (b - a) * quarter / 4) for quarter in (1, 2, 3)])
    pairs = list(pairwise(map(length_of, intervals[:9])))
    overlaps = [Number(2 * after.value - before.value, 2 * after.slack + before.slack) for before, after in pairs]
    for gap in [*gaps, *([statistics.median_low(overlaps)] if overlaps else []), Number(0, 0)]:
        if 0 <= gap.value < math.inf:
            yield from (_dichotomy(gap, at_midpoint) for at_midpoint in (False, True))
    yield from (_dichotomy(gap, False, is_one_sided=True) for gap in gaps if gap.value > gap.slack)


def _golden(inset: float, convention: str) -> Rule:
    return Rule("golden", convention, lambda _, a, b: [Probe(a + inset * (b - a)), Probe(b - inset * (b - a))], True)


def _fibonacci(count: int, delta: float) -> Rule:
    def probes(i: int, a: float, b: float) -> list[Probe]:
        n, length = count - i, b - a
        if n > 2:
            unit = math.prod(1 - share(m) for m in range(2, n + 1)) if delta else 0.0  # 1/F(n)
            inset = share(n) * length - (-1) ** n * delta * unit
            return [Probe(a + inset, delta * unit / 10), Probe(b - inset, delta * unit / 10)]
        return [Probe((a + b) / 2, room * length, True) for room in (0.2, 0.499)] if n == 2 else []

    return Rule(
        "fibonacci", f"N = {count}" + (f", delta = {short(delta, 2)} in the plan" if delta else ""), probes, True
    )


def _dichotomy(gap: Number, at_midpoint: bool, is_one_sided: bool = False) -> Rule:
    delta = next(
        value for digits in range(1, 18) if abs((value := float(f"{gap.value:.{digits}g}")) - gap.value) <= gap.slack
    )
    size = f"delta = {short(delta)}" if delta > gap.slack else "a delta too small to show"
    convention = f"{size}{' right of the midpoint' * is_one_sided}, cut at the {'midpoint' if at_midpoint else 'probe'}"
    return Rule(
        "dichotomy",
        convention,
        lambda _, a, b: [Probe((a + b + way * delta) / 2, gap.slack) for way in ((0, 2) if is_one_sided else (-1, 1))],
        cuts_at_midpoint=at_midpoint,
    )
