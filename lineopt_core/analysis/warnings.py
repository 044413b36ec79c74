"""The warnings of a review, each a code and a sentence."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from lineopt_core.search import Run, Status
from lineopt_core.text.messages import Message, paragraph
from lineopt_core.text.numerals import apart, short, span, within

from .features import Extremum, Gap, Shape

Warnings = Iterator[tuple[str, Message]]

_MOST_GAPS = 3  # that a sentence lists
AT_AN_END = Message("The {minimum|maximum} is at the end x = {x}. If that end is not a true limit, move it out.")
_NARROW = Message("Narrow the interval.")
_LARGER_EPS = Message("Use a larger ε.")
_LOCAL = Message("This {minimum|maximum} is only local: f({x}) = {there}, against {here} here.")
_BARELY_LOCAL = Message(
    "This {minimum|maximum} is only local: f is {lower|higher} at {x}, by less than floats can show."
)
_BLURRED = Message("Floating point resolves this {minimum|maximum} only to about {floor:size}, not to ε = {eps:size}.")
_OFF = Message("The answer is {miss:size} from the {minimiser|maximiser} {x}, more than ε = {eps:size}.")


class Findings(NamedTuple):
    shape: Shape
    lowest: list[Extremum]  # the global minima; none if f has no bottom
    is_proved: bool  # and not only sampled
    reached: Extremum | None = None
    error: float | None = None
    is_excluded: bool = False  # it is proved that no global minimiser is within ε of the answer


def about_the_answer(run: Run, findings: Findings) -> Warnings:
    doubts = list(_doubts(run, findings)) if findings.reached and findings.lowest else []
    yield from doubts
    if findings.is_excluded and findings.lowest and not (doubts or run.status.failed):
        yield "local-only", Message("f is certain to be {lower|higher} elsewhere. Use the method interval.")


def _doubts(run: Run, findings: Findings) -> Warnings:
    shape, lowest, is_proved, reached, error, is_excluded = findings
    assert reached and error is not None
    eps, has_answer = run.promised_eps, not run.status.failed
    is_right = error <= (eps or 0) + math.ulp(run.x) and not is_excluded
    is_surveyed = is_proved or shape.complete
    if has_answer and not (is_right or reached in lowest):
        yield "local-only", _only_local(run, reached, lowest[0])
    elif has_answer and not is_surveyed:
        turns = Message("f has too many turns to check them all, so a {lower|higher} point may exist.")
        yield "local-only", turns + _NARROW
    # A sampled minimiser is known only to within its blur, and so is an answer's distance from it.
    is_sure = is_proved or reached.level or reached.high - reached.low <= (eps or 0)
    if not (eps and is_surveyed and shape.a < shape.b) or (is_right and is_sure and has_answer):
        return
    from .sampled import resolution  # late, since it needs NumPy

    order = run.settings.method.order
    floor, miss = resolution(run.problem.f, shape, reached, order), reached.distance(run.x)
    if eps < floor and (has_answer or run.status == Status.STALLED):
        slope_would_help = not order and floor >= 100 * math.ulp(reached.x)
        cure = Message("Use a larger ε, or a method on f′ such as bisection.") if slope_would_help else _LARGER_EPS
        yield "precision-floor", _BLURRED.given(floor=floor, eps=eps) + cure
    if has_answer and not is_right and miss > eps:
        if run.status == Status.BUDGET:
            cure = Message("Raise the budget.")
        else:
            cure = _LARGER_EPS if eps < floor else Message("Try another method, or a narrower interval.")
        yield "inaccurate", _OFF.given(miss=miss, x=within(reached.x, miss / 100), eps=eps) + cure


def _only_local(run: Run, reached: Extremum, best: Extremum) -> Message:
    write = apart((best.f, reached.f))
    is_visible = run.problem.sign * (reached.f - best.f) > reached.noise + best.noise
    finding = (_LOCAL if is_visible else _BARELY_LOCAL).given(
        x=short(best.x), there=write(best.f), here=write(reached.f)
    )
    method = "interval" if run.problem.f.enclosures else "piyavskii"
    return finding + Message(
        "Search {stretch}, or use the method {method}.", stretch=span(best.a, best.b), method=method
    )


def about_f(run: Run, findings: Findings) -> Warnings:
    shape, lowest, sign, eps = findings.shape, findings.lowest, run.problem.sign, run.eps or 0.0
    if gaps := shape.undefined:
        none = Message() if lowest or not shape.bottomless(sign) else Message("So there is no {minimum|maximum}.")
        yield "undefined", describe(gaps) + none + Message("Choose an interval that leaves this out.")
    if len(shape.sought(sign)) > 1:
        yield "not-unimodal", _several(findings, sign)
    # A stretch that is level only in floats matters only if it misled the method.
    was_misled = findings.error is None or findings.error > eps
    levels = [level for level in shape.levels if level.high - level.low > eps and (was_misled or not level.underflow)]
    if lowest and lowest[0].level and lowest[0].high - lowest[0].low > eps:
        level = Message("f is constant on {stretch}: any point there is a {minimiser|maximiser}.")
        yield "plateau", level.given(stretch=span(lowest[0].low, lowest[0].high))
    elif levels:
        level = Message(
            "Floats show no change in f on {stretch}, so ties decide. Choose an interval that leaves it out."
        )
        yield "plateau", level.given(stretch=span(levels[0].low, levels[0].high))
    ends = [dip.x for dip in lowest if dip.x in (shape.a, shape.b) and not dip.level]
    if ends and run.problem.bounded and shape.a < shape.b:
        yield "boundary", AT_AN_END.given(x=short(min(ends, key=lambda end: abs(end - run.x))))


def _several(findings: Findings, sign: float) -> Message:
    shape, lowest, minima = findings.shape, findings.lowest, findings.shape.sought(sign)
    whole = span(shape.a, shape.b)
    if not shape.complete:
        return (
            Message("f has at least {count} local {minima|maxima} on {whole}.", count=len(minima), whole=whole)
            + _NARROW
        )
    several = Message("f has {count} local {minima|maxima} on {whole}.", count=len(minima), whole=whole)
    if len(lowest) > 1:
        return several + Message("There is a tie for the {lowest|highest}: analyze lists them.")
    if not lowest:
        return several
    alone = Message("The {lowest|highest} is alone on {stretch}: search there, or see analyze.")
    return several + alone.given(stretch=span(lowest[0].a, lowest[0].b))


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
