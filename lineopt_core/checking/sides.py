"""Which parts a cut can keep, and which of them f allows."""

from collections.abc import Sequence

from lineopt_core.text.numerals import apart, short

from .cells import Number
from .layout import Interval
from .places import Places
from .rules import Rule
from .truth import Truth

Outcomes = dict[str, tuple[Places, Places]]  # for each side, where the ends may be if it is kept


def outcomes(rule: Rule, before: Interval, probes: Sequence[Places]) -> Outcomes:
    a, b = before
    middle = [Number((a.value + b.value) / 2, max(a.slack, b.slack))]
    first, last = (middle, middle) if rule.cuts_at_midpoint or len(probes) != 2 else probes
    inner = {"middle": (probes[0], probes[-1])} if len(probes) > 1 else {}
    return {"left": ([a], last), "right": (first, [b])} | inner


def sides_taken(after: Interval, options: Outcomes) -> set[str]:
    def is_at(end: Number, places: Places) -> bool:
        return any(end.meets(place.value, place.slack) for place in places)

    return {side for side, ends in options.items() if all(map(is_at, after, ends))}


def allowed_sides(truth: Truth, probes: Sequence[Number], slack: float, rounding: float = 0.0) -> set[str]:
    """All that could be right, wherever within their slack the probes really stood. Empty where f has no value."""
    allowed, xs = set(), [probe.value for probe in probes]
    slack = max(slack, *(probe.slack for probe in probes))
    if len(xs) == 2 and abs(xs[1] - xs[0]) < slack:  # they are too close to print apart
        xs = [xs[0] + way * max(slack, 1e-9 * abs(xs[0])) / 2 for way in (-1, 1)]
    for shift in (0, -2 * slack, 2 * slack):
        if len(xs) == 1:
            slope = truth.sign * truth.f.derivative(xs[0] + shift)
            allowed |= {side for side, way in (("left", 1), ("right", -1)) if way * slope >= -rounding}
            continue
        values = [truth.sign * truth.f(x + shift) for x in sorted(xs)]
        sides = ("left", "right") if len(xs) == 2 else ("left", "middle", "right")
        allowed |= {side for side, value in zip(sides, values, strict=True) if value <= min(values) + rounding}
        if len(xs) == 3 and values[0] < values[1] > values[2]:  # textbooks differ on which hill-side to try first
            allowed |= {"left", "right"}
    return allowed | {"middle"} if len(xs) == 2 and len(allowed) == 2 else allowed


def habit(choices: Sequence[tuple[bool, bool]], sign: float) -> str:
    """Why wrong sides were dropped. For each cut: was it right, and would comparing the ends have made it?"""
    wrong = sum(not is_right for is_right, _ in choices)
    if wrong == len(choices) > 2:
        other = "the maximum, add" if sign > 0 else "the minimum, leave out"
        return f"Every cut drops the wrong side: the comparison is reversed. If it is {other} --maximize."
    if len(choices) > 3 and all(by_ends for _, by_ends in choices):
        by = "by" if wrong > 1 else "perhaps by"
        return f"The wrong side was dropped, {by} comparing the ends in place of the probes."
    return "The wrong side was dropped."


def comparison(truth: Truth, probes: Sequence[Number]) -> str:
    xs = [probe.value for probe in probes]
    if len(set(xs)) == 1:
        return f"f′({short(xs[0], 8)}) = {short(truth.f.derivative(xs[0]), 4)}"
    place, value = apart(xs, 6), apart(map(truth.f, xs))
    terms = [f"f({place(x)}) = {value(truth.f(x))}" for x in xs]
    return ", ".join(terms) if len(xs) > 2 else (" < " if truth.f(xs[0]) < truth.f(xs[1]) else " > ").join(terms)
