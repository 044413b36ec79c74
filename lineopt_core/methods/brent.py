"""R. P. Brent, Algorithms for Minimization without Derivatives (1973), chapter 5, as `fminbnd` has it.

One departure: the tolerance has no relative part, so eps means the same far from 0 as near it.
"""

import math
from collections.abc import Iterator

from lineopt_core.search.method import TRIAL, Method, exhausted
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Move, make

from .golden import SHARE
from .shared.models import Polynomial

_GAP = 1.5 * (1 - 1e-15)  # Brent ends within two tolerances, or 2/3 eps, of both ends
START = "Start with [{a}, {b}] and one point, u = {u}, where f = {fu}."
_GOLDEN = ", so take a golden step into the larger part: u = {u}."
_TOO_FEW = "A parabola needs three points" + _GOLDEN
_TINY = "The step before last was too small to trust a parabola" + _GOLDEN
_NO_VERTEX = "The three best points give no vertex" + _GOLDEN
_OUTSIDE = "The parabola's vertex {vertex} is outside the interval" + _GOLDEN
_TOO_FAR = "The step to the vertex {vertex} is not under half the step before last" + _GOLDEN
_ACCEPTED = "The parabola's vertex u = {u} is inside the interval and near enough to trust."
_NUDGED = "The parabola's vertex {vertex} is too near a known point, so step the least allowed, to u = {u}."
_BETTER = " f(u) = {fu} ≤ {fx}, so u is the new best point."
_WORSE = " f(u) = {fu} > {fx}, so u is a new end."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Try the vertex of the parabola through the three best points, but only if it lies inside the interval and the
    step is under half the step before last. Otherwise take a golden-section step into the larger part.

    It is as fast as parabolas near a smooth minimum and never much slower than golden section, which is why most
    libraries use it. At a kink or at an end it gains little.
    """
    a, b, least = problem.a, problem.b, problem.tolerance / 3
    is_resolved = least > math.ulp(max(-a, b))  # by the floats all over the interval
    # x is the best point so far, w the second best, and v the one that was w before it.
    x = w = v = f(a + SHARE * (b - a) if problem.x0 is None else problem.x0)
    yield Move("start", START, a, b, math.inf, x)
    step = earlier = 0.0  # the last step, and the one before it
    at, fx = x.x, x.f
    reach, evaluate = max(at - a, b - at), f.__call__  # a bound method is quicker to call than its object
    while True:
        tolerance = least if is_resolved else max(least, math.ulp(at))
        if reach <= 2.0 * tolerance:
            raise exhausted(at)
        kind, model, offset = "golden", None, math.nan
        if v is x or v is w or w is x:
            reason = _TOO_FEW
        elif -tolerance <= earlier <= tolerance:
            reason = _TINY
        else:
            model, to_w, to_v = make(Polynomial, ((x, w, v),)), at - w.x, at - v.x
            r, q = to_w * (fx - v.f), to_v * (fx - w.f)
            offset = (to_w * r - to_v * q) / (2.0 * (q - r)) if q != r else math.nan
            if not a - at < offset < b - at:
                reason = _OUTSIDE if math.isfinite(offset) else _NO_VERTEX
            elif abs(offset) >= abs(earlier) / 2.0:
                reason = _TOO_FAR
            else:
                kind, reason = "parabolic", _ACCEPTED
                earlier, step = step, offset
                if at + step - a < 2.0 * tolerance or b - at - step < 2.0 * tolerance:
                    reason, step = _NUDGED, tolerance if (a + b) / 2.0 >= at else -tolerance
                elif -tolerance < step < tolerance:
                    reason = _NUDGED
        if kind == "golden":
            earlier = (a if at >= (a + b) / 2.0 else b) - at
            step = SHARE * earlier
        to = at + (step if abs(step) >= tolerance else tolerance if step >= 0.0 else -tolerance)
        u, facts = evaluate(to), {"fx": fx, "vertex": at + offset}
        if (fu := u.f) <= fx:
            a, b = (at, b) if to >= at else (a, at)
            v, w, x = w, x, u
            at, fx, reason = to, fu, reason + _BETTER
        else:
            a, b = (to, b) if to < at else (a, to)
            reason += _WORSE
            if fu <= w.f or w is x:
                v, w = w, u
            elif fu <= v.f or v is x or v is w:
                v = u
        reach = at - a if at - a > b - at else b - at
        yield make(Move, (kind, reason, a, b, _GAP * reach, u, x, model, facts, (), None, None))


METHOD = Method(
    "brent",
    "Brent's method",
    "Parabolas when they behave, golden section when not",
    moves,
    TRIAL,
    options=("x0",),
    ending="Both ends of the interval are close enough to the best point for {eps}.",
    rate="superlinear",
)
