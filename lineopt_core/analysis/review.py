"""What the shape of f says about a run's answer. It never changes what the method did."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lineopt_core.search.driver import Run
from lineopt_core.text.numerals import apart, counted, rough, short, span, within
from lineopt_core.text.wrapping import mirror

from .shape import Extremum, Gap, Shape, resolution, shape_of

DOUBTS = ("local-only", "inaccurate", "precision-floor")  # about an answer; the other warnings are about f


class Caution(NamedTuple):
    code: str
    message: str


@dataclass(frozen=True)
class Review:
    warnings: tuple[Caution, ...]  # the gravest first
    error: float | None  # from the answer to the lowest point; None if there is no such point, or no answer
    reached: Extremum | None  # the minimum in whose valley the answer lies
    shape: Shape


def review(run: Run) -> Review:
    problem, sign = run.problem, run.problem.sign
    a, b = explored(run)
    shape = shape_of(problem.f, a, b, sign)
    if (found := shape.sought(sign)) and sign * run.f < sign * found[0].f - 1e-9 * abs(found[0].f) - found[0].noise:
        shape = shape_of(problem.f, a, b, sign, seed=run.x)  # the method has seen something that the survey has not
    found = shape.sought(sign)
    lowest = [dip for dip in found if sign * (dip.f - found[0].f) <= dip.noise + found[0].noise]
    reached = error = None
    if found and not math.isnan(run.x):
        reached = min(found, key=lambda dip: (not dip.a <= run.x <= dip.b, dip.distance(run.x)))
        error = None if shape.bottomless(sign) else min(dip.distance(run.x) for dip in lowest)
    warnings = [*_about_the_answer(run, shape, lowest, reached), *_about_f(run, shape, lowest, error)]
    worded = (Caution(code, mirror(message) if problem.maximize else message) for code, message in warnings)
    return Review(tuple(worded), error, reached, shape)


def explored(run: Run) -> tuple[float, float]:
    """The problem's interval; without one, the bracket that was found, or else the ground that the run covered."""
    if run.searched.bounded:
        return run.searched.a, run.searched.b
    xs = [point.x for step in run.steps for point in step.points] or [run.problem.start]
    centre = xs[0] if math.isnan(run.x) else run.x
    margin = max((max(xs) - min(xs)) / 1000 or run.problem.stride, 10 * run.problem.tolerance, 100 * math.ulp(centre))
    return min(*xs, centre - margin), max(*xs, centre + margin)


def describe(gaps: list[Gap], most: int = 3) -> str:
    """Such as: undefined on [-1, 0] and unbounded at x = 2, 3."""
    places: dict[str, list[str]] = {}
    for low, high, value in gaps[:most]:
        if high - low <= 1e-9 * abs(low):
            places.setdefault(f"{'undefined' if math.isnan(value) else 'unbounded'} at x =", []).append(short(low))
        else:
            what = "undefined" if math.isnan(value) else "past the range of floats"
            places.setdefault(f"{what} on", []).append(span(low, high))
    more = f" and in {counted(len(gaps) - most, 'more place')}" if len(gaps) > most else ""
    return " and ".join(f"{what} {', '.join(where)}" for what, where in places.items()) + more


def _about_the_answer(
    run: Run, shape: Shape, lowest: list[Extremum], reached: Extremum | None
) -> Iterator[tuple[str, str]]:
    if not reached or shape.bottomless(run.problem.sign):
        return
    eps, order = run.searched.accuracy, run.problem.method.order
    right = any(dip.distance(run.x) <= (eps or 0) + math.ulp(dip.x) for dip in lowest)
    if not (right or reached in lowest or run.status.failed):
        best, write = lowest[0], apart((lowest[0].f, reached.f))
        there = f"f({short(best.x)}) = {write(best.f)}, against {write(reached.f)} here"
        yield "local-only", f"This minimum is only local: {there}. Search {span(best.a, best.b)}, or use piyavskii."
    elif not (shape.complete or run.status.failed):
        yield "local-only", "f has too many turns to check them all, so a lower point may exist. Narrow the interval."
    if not (eps and shape.complete and shape.a < shape.b):
        return
    floor, miss = resolution(run.problem.f, shape, reached, order), reached.distance(run.x)
    if eps < floor and (run.status == "stalled" or not run.status.failed):
        cure = "" if order or floor < 100 * math.ulp(reached.x) else ", or a method on f′ such as bisection"
        attainable = f"Floating point resolves this minimum only to about {rough(floor)}"
        yield "precision-floor", f"{attainable}, not to ε = {rough(eps)}. Use a larger ε{cure}."
    if not (right or run.status.failed) and miss > eps:
        cure = "Use a larger ε" if eps < floor else "Try another method, or a narrower interval"
        cure = "Raise the budget" if run.status == "budget" else cure
        where = f"{rough(miss)} from the minimiser {within(reached.x, miss / 100)}"
        yield "inaccurate", f"The answer is {where}, more than ε = {rough(eps)}. {cure}."


def _about_f(run: Run, shape: Shape, lowest: list[Extremum], error: float | None) -> Iterator[tuple[str, str]]:
    sign, eps = run.problem.sign, run.searched.accuracy or 0.0
    if gaps := shape.undefined:
        none = ", so there is no minimum" if shape.bottomless(sign) else ""
        yield "undefined", f"f is {describe(gaps)}{none}. Choose an interval that leaves this out."
    if len(found := shape.sought(sign)) > 1:
        count = f"{'' if shape.complete else 'at least '}{len(found):,} local minima"
        best = f"The lowest is alone on {span(found[0].a, found[0].b)}: search there, or see analyze."
        best = best if shape.complete else "Narrow the interval."
        yield "not-unimodal", f"f has {count} on {span(shape.a, shape.b)}. {best}"
    # A stretch that is level only by underflow matters only if it misled the method.
    levels = [level for level in shape.levels if level.high - level.low > eps]
    misleading = [level for level in levels if not level.underflow or error is None or error > eps]
    if lowest and lowest[0].level and lowest[0].high - lowest[0].low > eps:
        yield "plateau", f"f is constant on {span(lowest[0].low, lowest[0].high)}: any point there is a minimiser."
    elif misleading:
        stretch = span(misleading[0].low, misleading[0].high)
        yield "plateau", f"f is constant on {stretch}, where ties decide. Choose an interval that leaves it out."
    ends = [dip.x for dip in lowest if dip.x in (shape.a, shape.b) and not dip.level]
    if ends and run.problem.bounded and shape.a < shape.b and not shape.bottomless(sign):
        yield (
            "boundary",
            f"The minimum is at the end x = {short(ends[0])}. If that end is not a true limit, move it out.",
        )
