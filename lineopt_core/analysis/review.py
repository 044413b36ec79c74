"""What the shape of f says about a run's answer. It never changes what the method did."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lineopt_core.search import Problem, Run, Status
from lineopt_core.text.messages import Message, paragraph
from lineopt_core.text.numerals import apart, short, span, within

from .shape import Extremum, Gap, Shape, resolution, shape_of

DOUBTS = ("local-only", "inaccurate", "precision-floor")  # about an answer; the other warnings are about f
_MOST_GAPS = 3  # that a sentence lists
_NARROW = Message("Narrow the interval.")
_LARGER_EPS = Message("Use a larger ε.")


class Caution(NamedTuple):
    code: str
    message: str


@dataclass(frozen=True)
class Review:
    warnings: tuple[Caution, ...]  # the gravest first
    error: float | None  # from the answer to the lowest point; None if there is no such point, or no answer
    reached: Extremum | None  # the minimum in whose valley the answer lies
    minima: list[Extremum]  # the lowest first; maxima when maximising


def review(run: Run) -> Review:
    problem, sign = explored(run), run.problem.sign
    shape = shape_of(problem)
    if (found := shape.sought(sign)) and sign * run.f < sign * found[0].f - 1e-9 * abs(found[0].f) - found[0].noise:
        shape = shape_of(problem, seed=run.x)  # the method has seen something that the survey has not
    found = shape.sought(sign)
    lowest = [dip for dip in found if sign * (dip.f - found[0].f) <= dip.noise + found[0].noise]
    reached = error = None
    if found and not math.isnan(run.x):
        reached = min(found, key=lambda dip: (not dip.a <= run.x <= dip.b, dip.distance(run.x)))
        error = None if shape.bottomless(sign) else min(dip.distance(run.x) for dip in lowest)
    warnings = [*_about_the_answer(run, shape, lowest, reached), *_about_f(run, shape, lowest, error)]
    worded = (Caution(code, str(message.given(maximize=problem.maximize))) for code, message in warnings)
    return Review(tuple(worded), error, reached, found)


def explored(run: Run) -> Problem:
    """The problem on its interval; without one, on the bracket that was found, or else the ground that was covered."""
    problem, options, _ = run.stage
    if problem.bounded:
        return problem
    xs = [point.x for step in run.steps for point in step.points] or [options.start(problem)]
    centre = xs[0] if math.isnan(run.x) else run.x
    margin = max((max(xs) - min(xs)) / 1000 or options.stride(problem), 10 * options.tolerance, 100 * math.ulp(centre))
    return problem._replace(a=min(*xs, centre - margin), b=max(*xs, centre + margin))


def describe(gaps: list[Gap]) -> Message:
    places: dict[Message, list[str]] = {}
    for low, high, value in gaps[:_MOST_GAPS]:
        is_point = high - low <= 1e-9 * abs(low)
        if math.isnan(value):
            sentence = Message("f is undefined at x = {where}.") if is_point else Message("f is undefined on {where}.")
        elif is_point:
            sentence = Message("f is unbounded at x = {where}.")
        else:
            sentence = Message("f is past the range of floats on {where}.")
        places.setdefault(sentence, []).append(short(low) if is_point else span(low, high))
    sentences = [sentence.given(where=", ".join(where)) for sentence, where in places.items()]
    if len(gaps) > _MOST_GAPS:
        sentences.append(Message("The same goes for {more:more place|more places}.", more=len(gaps) - _MOST_GAPS))
    return paragraph(*sentences)


def _about_the_answer(
    run: Run, shape: Shape, lowest: list[Extremum], reached: Extremum | None
) -> Iterator[tuple[str, Message]]:
    if not reached or shape.bottomless(run.problem.sign):
        return
    eps, order = run.eps, run.settings.method.order
    right = any(dip.distance(run.x) <= (eps or 0) + math.ulp(dip.x) for dip in lowest)
    if not (right or reached in lowest or run.status.failed):
        best, write = lowest[0], apart((lowest[0].f, reached.f))
        local = Message(
            "This {minimum|maximum} is only local: f({x}) = {there}, against {here} here. "
            "Search {stretch}, or use piyavskii."
        )
        stretch = span(best.a, best.b)
        yield "local-only", local.given(x=short(best.x), there=write(best.f), here=write(reached.f), stretch=stretch)
    elif not (shape.complete or run.status.failed):
        turns = Message("f has too many turns to check them all, so a {lower|higher} point may exist.")
        yield "local-only", turns + _NARROW
    if not (eps and shape.complete and shape.a < shape.b):
        return
    floor, miss = resolution(run.problem.f, shape, reached, order), reached.distance(run.x)
    if eps < floor and (run.status == Status.STALLED or not run.status.failed):
        blurred = Message(
            "Floating point resolves this {minimum|maximum} only to about {floor:size}, not to ε = {eps:size}."
        )
        slope_would_help = not order and floor >= 100 * math.ulp(reached.x)
        cure = Message("Use a larger ε, or a method on f′ such as bisection.") if slope_would_help else _LARGER_EPS
        yield "precision-floor", blurred.given(floor=floor, eps=eps) + cure
    if not (right or run.status.failed) and miss > eps:
        off = Message("The answer is {miss:size} from the {minimiser|maximiser} {x}, more than ε = {eps:size}.")
        if run.status == Status.BUDGET:
            cure = Message("Raise the budget.")
        else:
            cure = _LARGER_EPS if eps < floor else Message("Try another method, or a narrower interval.")
        yield "inaccurate", off.given(miss=miss, x=within(reached.x, miss / 100), eps=eps) + cure


def _about_f(run: Run, shape: Shape, lowest: list[Extremum], error: float | None) -> Iterator[tuple[str, Message]]:
    sign, eps = run.problem.sign, run.eps or 0.0
    if gaps := shape.undefined:
        none = Message("So there is no {minimum|maximum}.") if shape.bottomless(sign) else Message()
        yield "undefined", describe(gaps) + none + Message("Choose an interval that leaves this out.")
    if len(found := shape.sought(sign)) > 1:
        if shape.complete:
            several = Message(
                "f has {count} local {minima|maxima} on {whole}. "
                "The {lowest|highest} is alone on {stretch}: search there, or see analyze."
            )
        else:
            several = Message("f has at least {count} local {minima|maxima} on {whole}.") + _NARROW
        whole, stretch = span(shape.a, shape.b), span(found[0].a, found[0].b)
        yield "not-unimodal", several.given(count=len(found), whole=whole, stretch=stretch)
    # A stretch that is level only by underflow matters only if it misled the method.
    levels = [level for level in shape.levels if level.high - level.low > eps]
    misleading = [level for level in levels if not level.underflow or error is None or error > eps]
    if lowest and lowest[0].level and lowest[0].high - lowest[0].low > eps:
        level = Message("f is constant on {stretch}: any point there is a {minimiser|maximiser}.")
        yield "plateau", level.given(stretch=span(lowest[0].low, lowest[0].high))
    elif misleading:
        level = Message("f is constant on {stretch}, where ties decide. Choose an interval that leaves it out.")
        yield "plateau", level.given(stretch=span(misleading[0].low, misleading[0].high))
    ends = [dip.x for dip in lowest if dip.x in (shape.a, shape.b) and not dip.level]
    if ends and run.problem.bounded and shape.a < shape.b and not shape.bottomless(sign):
        at_end = Message("The {minimum|maximum} is at the end x = {x}. If that end is not a true limit, move it out.")
        yield "boundary", at_end.given(x=short(ends[0]))
