"""Charts of how methods close in, and of what that costs."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from lineopt_core.coursework.comparison import Entry
from lineopt_core.coursework.convergence import descent, planned, spent
from lineopt_core.methods import METHODS
from lineopt_core.search.method import Method

from .figure import Curve, Figure, Mark, counts, decades

_BADGES = "1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_MOST_POINTS = 400


def badge(method: Method) -> str:
    """The character that stands for a method, so that colour need not."""
    return _BADGES[list(METHODS).index(method.name)]


def colour(method: Method) -> str:
    return f"series{list(METHODS).index(method.name) % 9}"


def descent_figure(entries: Sequence[Entry], by: str) -> Figure:
    """`by` is iterations or evaluations."""
    curves, theories, marks, measures = [], [], [], set()
    for method, _, run, review, _ in entries:
        if not run:
            continue
        measure, values = descent(run.steps, review.reached.x if review and review.reached else None)
        values = [*values[: -1 : len(values) // _MOST_POINTS + 1], *values[-1:]]
        xs = np.array([spent(step, by) for step, _ in values], dtype=float)
        if values:
            measures.add(measure)
            curves.append(Curve(xs, np.log10([value for _, value in values]), colour(method), method.name))
            marks.append(Mark(xs[-1], curves[-1].ys[-1], colour(method), badge(method)))
        own = run.steps[run.bracketed_at :]
        if theory := list(zip(own, filter(None, planned(run.searched, len(own) - 1)), strict=False)):
            xs = np.array([spent(step, by) for step, _ in theory], dtype=float)
            theories.append(Curve(xs, np.log10([length for _, length in theory]), "theory", dashed=True))
    x = counts(max((curve.xs[-1] for curve in curves), default=1), by)
    # One method's last leap to the final bit would flatten all the others.
    floor = math.log10(entries[0].eps) - 3 if len(entries) > 1 and entries[0].eps else -math.inf
    y = decades([max(y, floor) for curve in curves for y in curve.ys], " or ".join(sorted(measures, reverse=True)))
    return Figure(x, y, [*theories, *curves], marks)


def cost_figure(entries: Sequence[Entry], by: str) -> Figure:
    """Only runs that gave an answer have a cost."""
    curves, marks = [], []
    for method, group in groupby(entries, key=lambda entry: entry.method):
        points = sorted((math.log10(e.eps), getattr(e.run, by)) for e in group if e.answered and e.eps)
        if points:
            xs, ys = np.array(points, dtype=float).T
            curves.append(Curve(xs, ys, colour(method), method.name))
            marks.append(Mark(xs[0], ys[0], colour(method), badge(method)))
    x = decades([math.log10(entry.eps) for entry in entries if entry.eps], "ε")
    return Figure(x, counts(1.05 * max((curve.ys.max() for curve in curves), default=1), by), curves, marks)
