"""The graph of f or of a derivative, alone or with its features marked."""

from collections.abc import Mapping, Sequence

import numpy as np

from lineopt_core.analysis.features import Shape
from lineopt_core.search import Problem

from .figure import Axis, Curve, Figure, Mark, Span, around, heights

NAMES = ("f", "f′", "f″")
_MOST_MARKS = 100


def graph(problem: Problem, x: Axis, samples: int, order: int = 0, marks: Sequence[Mark] = ()) -> Figure:
    f = problem.f
    if f.known is not None:
        return _known_points(problem, {} if order else f.known, x, order, marks)
    xs = x.sampled(samples)
    ys = f.on_array(xs, order)
    name = NAMES[order].replace("f", f.label.name)
    y = heights(ys, label=name)
    # A spike between two samples, or a pole that was cut short.
    if missed := [mark for mark in marks if x.low <= mark.x <= x.high and not y.low <= mark.y <= y.high]:
        y = heights(ys, (mark.y for mark in missed), name)
        xs = np.union1d(xs, [mark.x for mark in missed])
        ys = f.on_array(xs, order)
    curves = [Curve(xs, ys, "curve")]
    if order:
        curves.insert(0, Curve(xs[[0, -1]], np.zeros(2), "faint"))
    return Figure(x._replace(label=f.label.variable), y, curves, marks, upturned=problem.maximize)


def _known_points(problem: Problem, known: Mapping[float, float], x: Axis, order: int, marks: Sequence[Mark]) -> Figure:
    """All that can be drawn of a costly function."""
    xs = np.array([at for at in known if x.low <= at <= x.high])
    ys = np.array([known[at] for at in xs.tolist()])
    y = heights(np.empty(0), [*ys, *(mark.y for mark in marks if x.low <= mark.x <= x.high)], NAMES[order])
    if not (known or marks):
        y = y._replace(scale="blank")
    zero = [Curve(np.array(x[:2]), np.zeros(2), "faint")] if order else []
    curves = [*zero, Curve(np.empty(0), np.empty(0), "curve")]
    dots = Curve(xs, ys, "trail")
    return Figure(x._replace(label=problem.f.label.variable), y, curves, marks, dots, upturned=problem.maximize)


def mark_on(problem: Problem, x: float, order: int, colour: str, glyph: str, label: str = "") -> Mark:
    return Mark(x, problem.f.derivative(x, order), colour, glyph, label)


def shape_figure(problem: Problem, shape: Shape, samples: int, order: int = 0) -> Figure:
    """f′ is zero at the extrema, and f″ at the inflections."""
    features = [(point.x, "model", "◇") for point in shape.inflections if order != 1]
    if order < 2:
        features += [(one.x, "probe", "▲") for one in shape.maxima] + [(one.x, "good", "▼") for one in shape.minima]
    features = [one for one in features if not (order and one[0] in (shape.a, shape.b))]
    marks = [mark_on(problem, x, order, *look) for x, *look in features if len(features) <= _MOST_MARKS]
    figure = graph(problem, around(shape.a, shape.b, 0), samples, order, () if order else marks)
    gaps = [Span(gap.low, gap.high, "dropped") for gap in shape.undefined[:_MOST_MARKS]]
    return figure._replace(marks=[mark for mark in marks if figure.y.low <= mark.y <= figure.y.high], bands=gaps)
