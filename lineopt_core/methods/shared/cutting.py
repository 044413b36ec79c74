"""What the methods that compare two probes have in common."""

import math
from collections.abc import Iterable, Iterator

from lineopt_core.search.method import exhausted
from lineopt_core.search.objective import Objective
from lineopt_core.search.step import Move

_LEFT = "f(x₁) = {f1} < f(x₂) = {f2}, so the minimum is left of x₂: drop [{b}, {b0}]."
_RIGHT = "f(x₁) = {f1} > f(x₂) = {f2}, so the minimum is right of x₁: drop [{a0}, {a}]."
_TIE = "f(x₁) = f(x₂) = {f1}. On a tie the left part is kept: drop [{b}, {b0}]."
_AFRESH = "Rounding had left the kept probe off its place, so both are new. "
_DRIFT = 1e-4


def cut(f: Objective, a: float, x1: float, x2: float, b: float, kind: str) -> tuple[float, float, Move]:
    """Compare two probes and drop what lies beyond the higher: the new ends, and the move."""
    if not a < x1 < x2 < b:
        raise exhausted(x1)
    left, right = f.each(x1, x2)
    if left.f <= right.f:
        b, reason = x2, _LEFT if left.f < right.f else _TIE
    else:
        a, reason = x1, _RIGHT
    return a, b, Move(kind, reason, a, b, gap=b - a, probes=(left, right))


def sections(
    f: Objective, a: float, b: float, shares: Iterable[float], kind: str
) -> Iterator[tuple[float, float, Move]]:
    """Cut with probes a share of the length in from each end. Each move comes with a and b after it."""
    kept, side = math.nan, 0
    for share in shares:
        # The new probe is placed from the ends. Reflecting the old one (a + b − x) would let rounding grow.
        places = [a + share * (b - a), b - share * (b - a)]
        # The kept one still has the rounding of a longer interval, which shows after some twelve digits are gained.
        is_astray = abs(kept - places[side]) > max(_DRIFT * (b - a), 16 * math.ulp(kept))
        if not (is_astray or math.isnan(kept)):
            places[side] = kept
        x1, x2 = sorted(places)
        a, b, move = cut(f, a, x1, x2, b, kind)
        kept, side = (x1, 1) if b == x2 else (x2, 0)
        yield a, b, move._replace(best=move.probes[1 - side], reason=_AFRESH * is_astray + move.reason)


def reusing(move: Move) -> Move:
    kept = "x₁" if move.best is move.probes[0] else "x₂"
    return move._replace(reason=f"{move.reason} {kept} is reused, so a further step costs one evaluation.")
