"""What kind of point a descent has ended at, and how far the nearby minimiser is. Nothing global is claimed."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lineopt_core.descent.directions.newton import balanced
from lineopt_core.descent.line import needs_downhill
from lineopt_core.descent.objective import Objective, length
from lineopt_core.descent.trace import Descent
from lineopt_core.formula.arrays import Array
from lineopt_core.search import Status
from lineopt_core.text.messages import Message
from lineopt_core.text.numerals import vector

from .review import Caution, Review
from .warnings import Warnings

_OFF = 10  # times ε: an answer further than this from the minimiser is inaccurate
_POLISHES = 200  # Newton's steps: at a third of the way each, as on a quartic, they gain all of a float's digits
_HALVINGS = 60  # of a step that does not lower f
_FLAT = 1e-9  # a bend this small, where the largest is 1, is lost in rounding or in differences
_ROUNDING = 1e-12  # of f: a point must be lower by more than this to count
_REACHES = (1e-6, 1e-4, 1e-2)  # of the point's size: how far around a level point to look for a lower one
_SETTLED = 1e-6  # of the point's size: a point that ten more steps move less has arrived


class Nearby(NamedTuple):
    x: Array  # where Newton's steps have led
    has_arrived: bool


def review_descent(run: Descent) -> Review:
    field = run.problem.f
    if field.is_costly or run.settings.options.along or not math.isfinite(run.steps[-1].gradient_norm):
        found = [("journal", caution) for caution in field.function.cautions] if field.function else []
        error, word = None, Message("Not checked: that would take more values of f.") if field.is_costly else Message()
    else:
        with np.errstate(all="ignore"):
            found, error, word = _examined(run)
    maximize = run.problem.maximize
    cautions = tuple(
        Caution(code, str(message.given(maximize=maximize))) for code, message in [*found, *_about_the_path(run)]
    )
    return Review(cautions, error, None, None, [], word.given(maximize=maximize))


def _examined(run: Descent) -> tuple[list[tuple[str, Message]], float | None, Message]:
    """The warnings, the error, and the last word."""
    f, x, eps = Objective(run.problem.f, run.problem.sign), np.array(run.x), run.eps
    if run.status in (Status.DIVERGED, Status.UNDEFINED):
        return [], None, Message()
    has_answer = run.status is Status.CONVERGED
    if has_answer and (kind := _no_minimum_at(f, x)):
        return [("not-a-minimum", kind)], None, Message()
    nearby = _polished(f, x)
    if not nearby.has_arrived:
        endless = Message("f goes on {falling|rising} far beyond this point: the valley seems to have no {bottom|top}.")
        return [("unbounded", endless)], None, Message()
    if kind := _no_minimum_at(f, nearby.x):
        return [("not-a-minimum", kind)] if has_answer else [], None, Message()
    error, bends = length(nearby.x - x), _bends(f, nearby.x)
    if bends is None or length(f.gradient(nearby.x)) > max(run.steps[-1].gradient_norm / 2, eps or 0):
        unsure = Message("Not checked: f may have a kink or an edge here, where derivatives tell nothing.")
        return [], None, unsure
    found = []
    if eps and error > _OFF * eps and not run.status.failed:
        off = Message(
            "The {minimiser|maximiser} {x} is {error:size} away, far more than ε = {eps:size}. "
            "A small gradient or a short step need not mean a small error."
        )
        found = [("inaccurate", off.given(x=vector(nearby.x.tolist(), 6), error=error, eps=eps))]
    if bends[0][0] > _FLAT:
        return found, error, Message("The Hessian shows a local {minimum|maximum} nearby. There may be others.")
    return found, error, Message("The Hessian is singular, but no {lower|higher} point was found nearby.")


def _about_the_path(run: Descent) -> Warnings:
    """A step that no search has tested may go to and fro for ever."""
    if run.status in (Status.STALLED, Status.BUDGET) and not needs_downhill(run.settings) and run.iterations > 1:
        midway, last = run.steps[(run.iterations - 1) // 2], run.steps[-1]
        if run.problem.sign * (last.f - midway.f) >= 0 and last.gradient_norm >= midway.gradient_norm / 2:
            stuck = Message("f has stopped {falling|rising}: the step is too long. Choose a smaller one.")
            yield "step-too-long", stuck


def _bends(f: Objective, x: Array) -> tuple[Array, Array] | None:
    """f's principal curvatures, the least first, in balanced units; and as columns the ways in which they lie."""
    if not np.isfinite(hessian := f.hessian(x)).all():
        return None
    hessian, units = balanced(hessian)
    if not np.isfinite(hessian).all():
        return None
    bends, ways = np.linalg.eigh(hessian)
    return bends, ways * units[:, None]


def _polished(f: Objective, x: Array) -> Nearby:
    """Newton's steps, with every bend taken as upward so that each leads downhill."""
    path = [x]
    while len(path) <= _POLISHES:
        if not (bends := _bends(f, x)):
            return Nearby(x, has_arrived=True)
        sizes, ways = np.maximum(np.abs(bends[0]), _FLAT), bends[1]
        step = -ways @ (ways.T @ f.gradient(x) / sizes)
        level = f(x) + _ROUNDING * abs(f(x))  # the last steps gain too little to show in f
        trials = (x + step / 2**halving for halving in range(_HALVINGS))
        x = next((trial for trial in trials if f(trial) <= level), x)
        if not math.isfinite(f(x)):
            return Nearby(x, has_arrived=False)
        if np.array_equal(x, path[-1]):
            return Nearby(x, has_arrived=length(x) < _size(path[0]) / _FLAT)
        path.append(x)
    return Nearby(x, has_arrived=length(x - path[-10]) <= _SETTLED * _size(x))


def _no_minimum_at(f: Objective, x: Array) -> Message | None:
    """The Hessian says where to look, and a lower point on both sides, or beside a level point, is the evidence."""
    if not (found := _bends(f, x)) or found[0][0] > _FLAT:
        return None
    (bends, ways), value, gradient = found, f(x), f.gradient(x)
    for way in _around(ways):
        for reach in _REACHES:
            step = reach * _size(x) * way
            # What the slope alone would gain does not count: the point may only be short of a flat minimum.
            if f(x + step) < value - _ROUNDING * abs(value) - 2 * abs(gradient @ step):
                if bends[-1] < -_FLAT:
                    return Message(
                        "This is a {maximum|minimum} of f, not a {minimum|maximum}. Start from another point."
                    )
                saddle = Message(
                    "This is no {minimum|maximum} but a saddle: f {falls|rises} along {way}. Start from another point."
                )
                return saddle.given(way=vector(np.round(way, 2).tolist()))
    return None


def _around(ways: Array) -> Iterator[Array]:
    """Both ways along each, and between each two: a flat saddle may fall only there."""
    units = [way / length(way) for way in ways.T]
    for way in [*units, *(one + sign * other for one, other in combinations(units, 2) for sign in (1, -1))]:
        if size := length(way):
            yield from (way / size, -way / size)


def _size(x: Array) -> float:
    return max(length(x), 1.0)
