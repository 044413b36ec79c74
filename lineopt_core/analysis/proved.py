"""The minima and maxima of a shape from the turns that were proved, and the argument in words."""

import math

from lineopt_core.intervals.arithmetic import float_below
from lineopt_core.proof.turns import Turn
from lineopt_core.search import Problem
from lineopt_core.text.numerals import roundest

from .features import Extremum


def extrema(problem: Problem, turns: list[Turn], minima: bool) -> list[Extremum]:
    """The best first. Each is alone between the turns on either side."""
    xs = [problem.a, *(roundest(*turn.place) for turn in turns[1:-1]), problem.b]
    found = []
    for index, (turn, x) in enumerate(zip(turns, xs, strict=True)):
        if turn.is_minimum == minima:
            value = float(turn.value) + 0.0
            a, b = xs[max(index - 1, 0)], xs[min(index + 1, len(xs) - 1)]
            extremum = Extremum(x, value, a, b, *turn.place, noise=math.ulp(value), level=False)
            found.append((turn.value, extremum))
    found.sort(key=lambda pair: pair[0], reverse=not minima)
    return [extremum for _, extremum in found]
