"""A run's first iterations, worked out with their numbers put in.

A move's data suggest formulas for each of its points. One is shown only if it does give that point.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from lineopt_core.methods.shared.models import Taylor
from lineopt_core.search import Measure, Point, Run, Step
from lineopt_core.text.messages import Message, Text, paragraph
from lineopt_core.text.numerals import apart, digits_apart, short, span

_ITERATIONS = 2  # the first shows the rule, and the second what is carried over
_LEAST_DIGITS = 4  # as in a step's reason
_ALL_DIGITS = 17  # tell any two floats apart
_SAME = 1e-9  # relatively: a formula this near to a point is the one that placed it, but for rounding
_SHARE_SLACK = 1e-3  # a share is named to three decimals, as 0.382 is
_SYMBOL = re.compile(r"\{([^{}]+)\}")


class Equation(NamedTuple):
    """The right-hand side of one."""

    template: str  # with its symbols in braces
    numbers: dict[str, float]  # by symbol, in the order in which `value` takes them
    value: Callable[..., float]
    given: Sequence[str] = ()  # lines that tell the reader what its own symbols are
    least_digits: int = 0  # with fewer, two of its numbers would look alike

    @property
    def result(self) -> float:
        return self.value(*self.numbers.values())


def worked(run: Run) -> list[Text]:
    """The start, and then a paragraph for each point and each reason. Finding a bracket is not the method's work."""
    first = run.stage.first_row
    steps = list(islice((step for step in run.steps[first + 1 :] if _is_an_iteration(step)), _ITERATIONS))
    lines: list[Text] = [run.steps[steps[0].k - 1].reason] if steps else []
    for step in steps:
        ends = f"[a, b] = {_with_minus(span(*step.before))}." if step.before else ""
        lines += [paragraph(Message("Iteration {k}.", k=step.k), ends), *_points(step), step.reason]
    return lines


def _is_an_iteration(step: Step) -> bool:
    return step.is_chosen and step.kind != "start"


def _points(step: Step) -> Iterator[str]:
    move = step.move
    named = [(f"x{low}", f"f{n}", probe) for n, low, probe in zip("123", "₁₂₃", move.probes, strict=False)]
    named += [("u", "fu", move.trial)] if move.trial else []
    points = [*step.points, *step.compared]
    x_digits = digits_apart([*(point.x for point in points), *(step.before or ())], _LEAST_DIGITS)
    f_digits = digits_apart((point.f for point in points), _LEAST_DIGITS)
    for name, column, point in named:
        *given, line = _derived(step, name, point.x, x_digits)
        yield from given
        if not step.reason.mentions(column):
            line += f"; f({name}) = {_number(step.shown(point.f), f_digits)}"
        yield line


def _derived(step: Step, name: str, x: float, digits: int) -> list[str]:
    """The last line gives the point."""
    if math.isclose(float(short(x, digits + 1)), x, rel_tol=_SAME):
        digits += 1  # 1.0625 is better whole than rounded either way
    for equation in _equations(step, x):
        with suppress(ArithmeticError):  # it divides by 0, or overflows, so it did not place x
            if math.isclose(equation.result, x, rel_tol=_SAME):
                return [*equation.given, f"{name} = {_sides(equation, x, digits)}"]
    return [f"{name} = {_number(x, digits)}"]


def _sides(equation: Equation, x: float, digits: int) -> str:
    """With as few digits in the numbers as lead a calculator to the result that is shown."""
    result = _number(x, digits)
    for kept in range(max(digits, equation.least_digits), _ALL_DIGITS + 1):
        rounded = [float(f"{number:.{kept}g}") for number in equation.numbers.values()]
        with suppress(ZeroDivisionError):  # two numbers look alike as yet
            if _number(equation.value(*rounded), digits) == result:
                return f"{_in_symbols(equation, kept)} = {_in_numbers(equation, kept)} = {result}"
    return result


def _in_symbols(equation: Equation, digits: int) -> str:
    """A share is a constant of the method, and so a number even here."""
    share = _number(equation.numbers.get("share", 0), digits)
    return _SYMBOL.sub(r"\1", equation.template.replace("{share}", share))


def _in_numbers(equation: Equation, digits: int) -> str:
    def put_in(symbol: re.Match[str]) -> str:
        text = _number(equation.numbers[symbol[1]], digits)
        is_leading = equation.template[: symbol.start()][-1:] in ("", "(")
        is_leading &= not equation.template[symbol.end() :].startswith("²")
        return f"({text})" if "e" in text or (text.startswith("−") and not is_leading) else text

    return _SYMBOL.sub(put_in, equation.template)


def _number(value: float, digits: int) -> str:
    return _with_minus(short(value, digits))


def _with_minus(text: str) -> str:
    return re.sub(r"(?<!e)-", "−", text)


def _equations(step: Step, x: float) -> Iterator[Equation]:
    """The most telling first. Values and slopes are those of the user's own f."""
    move = step.move
    yield from _from_the_model(step)
    for measure in move.measures:
        if step.before and measure.end == x:
            yield from _from_a_share(measure, *step.before)
    for start, end, _ in move.measures:
        if step.before and [start, end] == [probe.x for probe in move.probes]:
            pair = {"a": step.before[0], "b": step.before[1], "δ": end - start}
            if x == start:
                yield Equation("({a} + {b} − {δ})/2", pair, lambda a, b, delta: (a + b - delta) / 2)
            else:
                yield Equation("({a} + {b} + {δ})/2", pair, lambda a, b, delta: (a + b + delta) / 2)
                yield Equation("{x₁} + {δ}", {"x₁": start, "δ": end - start}, lambda x1, delta: x1 + delta)
        elif end == x and move.trial:
            yield Equation("{x} + {h}", {"x": start, "h": end - start}, lambda x, h: x + h)


def _from_a_share(measure: Measure, a: float, b: float) -> Iterator[Equation]:
    """A label such as 0.382 or 1/3 names a share of the way from the measure's start to an end of the interval."""
    start, x, label = measure
    near, (far, end) = "a" if start == a else "x", ("b", b) if x > start else ("a", a)
    if not isinstance(label, str) or end == start:
        return
    ends, share = {near: start, far: end}, (x - start) / (end - start)
    way = f"({{{far}}} − {{{near}}})"
    if re.fullmatch(r"\d+/\d+", label):
        yield Equation(f"{{{near}}} + ({label})·{way}", ends, lambda p, q: p + float(Fraction(label)) * (q - p))
    elif "/" in label or (re.fullmatch(r"0\.\d+", label) and abs(float(label) - share) < _SHARE_SLACK):
        yield Equation(f"{{{near}}} + {{share}}·{way}", ends | {"share": share}, lambda p, q, s: p + s * (q - p))


def _from_the_model(step: Step) -> Iterator[Equation]:
    move = step.move
    if not (move.model and move.trial):
        return
    through = [Point(point.x, step.shown(point.f)) for point in move.model.through]
    tangents = [getattr(move.model, side, None) for side in ("left", "right")]
    if through and move.df is not None and move.d2f is not None:
        numbers = {"x": through[0].x, "f′(x)": step.shown(move.df), "f″(x)": step.shown(move.d2f)}
        yield Equation("{x} − {f′(x)}/{f″(x)}", numbers, lambda x, df, d2f: x - df / d2f)
    elif isinstance(left := tangents[0], Taylor) and isinstance(right := tangents[1], Taylor):
        slopes = step.shown(left.df), step.shown(right.df)
        if tuple(point.x for point in through) == step.before:
            yield _crossing_of_tangents(through, *slopes)
            yield from _turn_of_the_cubic(through, *slopes, step.sign)
    elif len(through) == 2 and tuple(point.x for point in through) == step.before:
        yield _zero_of_the_chord(through)
    elif len(through) == 3 and sorted(move.model.through) == list(move.probes):
        yield _vertex(sorted(through), ("x₁", "x₂", "x₃"))
    elif len(through) == 3:
        write = apart(point.x for point in through)
        places = (f"{name} = {write(point.x)}" for name, point in zip("pqr", sorted(through), strict=True))
        yield _vertex(sorted(through), "pqr", [_with_minus("; ".join(places))])


def _crossing_of_tangents(ends: Sequence[Point], left_slope: float, right_slope: float) -> Equation:
    (a, fa), (b, fb) = ends
    return Equation(
        "({f(b)} − {f(a)} + {a}·{f′(a)} − {b}·{f′(b)})/({f′(a)} − {f′(b)})",
        {"a": a, "b": b, "f(a)": fa, "f(b)": fb, "f′(a)": left_slope, "f′(b)": right_slope},
        lambda a, b, fa, fb, da, db: (fb - fa + a * da - b * db) / (da - db),
    )


def _zero_of_the_chord(slopes: Sequence[Point]) -> Equation:
    (a, da), (b, db) = slopes
    return Equation(
        "{a} − {f′(a)}·({b} − {a})/({f′(b)} − {f′(a)})",
        {"a": a, "b": b, "f′(a)": da, "f′(b)": db},
        lambda a, b, da, db: a - da * (b - a) / (db - da),
    )


def _vertex(triple: Sequence[Point], names: Sequence[str], given: Sequence[str] = ()) -> Equation:
    def value(p: float, q: float, r: float, fp: float, fq: float, fr: float) -> float:
        left, right = (q - p) * (fq - fr), (q - r) * (fq - fp)
        return q - ((q - p) * left - (q - r) * right) / (2 * (left - right))

    numbers = {name: point.x for name, point in zip(names, triple, strict=True)}
    numbers |= {f"f({name})": point.f for name, point in zip(names, triple, strict=True)}
    p, q, r, fp, fq, fr = (f"{{{symbol}}}" for symbol in numbers)
    above = f"({q} − {p})²·({fq} − {fr}) − ({q} − {r})²·({fq} − {fp})"
    below = f"({q} − {p})·({fq} − {fr}) − ({q} − {r})·({fq} − {fp})"
    digits = digits_apart((point.f for point in triple), _LEAST_DIGITS)
    return Equation(f"{q} − ({above})/(2·({below}))", numbers, value, given, digits)


def _turn_of_the_cubic(ends: Sequence[Point], da: float, db: float, sign: float) -> Iterator[Equation]:
    """Davidon's formula. A maximum takes the other root."""
    (a, fa), (b, fb) = ends
    slopes = {"f′(a)": da, "f′(b)": db}
    z = Equation(
        "3·({f(a)} − {f(b)})/({b} − {a}) + {f′(a)} + {f′(b)}",
        {"a": a, "b": b, "f(a)": fa, "f(b)": fb} | slopes,
        lambda a, b, fa, fb, da, db: 3 * (fa - fb) / (b - a) + da + db,
    )
    if not (a < b and da * db < 0):
        return
    w = Equation(
        ("−" if sign < 0 else "") + "√({z}² − {f′(a)}·{f′(b)})",
        {"z": z.result} | slopes,
        lambda z, da, db: sign * math.sqrt(z * z - da * db),
    )
    yield Equation(
        "{b} − ({b} − {a})·({f′(b)} + {w} − {z})/({f′(b)} − {f′(a)} + 2·{w})",
        {"a": a, "b": b, "z": z.result, "w": w.result} | slopes,
        lambda a, b, z, w, da, db: b - (b - a) * (db + w - z) / (db - da + 2 * w),
        [f"{name} = {_sides(one, one.result, _LEAST_DIGITS)}" for name, one in (("z", z), ("w", w))],
    )
