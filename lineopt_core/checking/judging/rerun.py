"""A table held to a method's own run, row for row. That serves any method, whether or not it has rules."""

from collections.abc import Iterator
from itertools import islice

from lineopt_core.errors import InputError
from lineopt_core.methods import method_named
from lineopt_core.search import Driver, Method, Options, Settings, Step
from lineopt_core.search.rough import Rough
from lineopt_core.search.rule import Standing

from .course import Course, Turn
from .layout import Layout

_TOLERANCES = [digit * 10.0**-power for power in range(1, 10) for digit in (1, 2, 5)]  # the usual ones
_OPENING = 4  # rows
_MOST_ROWS = 20_000  # a longer table would take too long
_FLOATS = 1e-12  # of the interval: how far another machine's run may be from ours


def reruns(method: Method, layout: Layout, eps: float | None, is_sure: bool) -> Iterator[Course]:
    """With its default options, if the table begins as the method does or `is_sure` to be its.

    For a method with no rules, each usual ε is tried unless one is given, since it may steer the last steps.
    """
    problem, rows = layout.problem, len(layout.table.lines)
    first_rows = [cell for column in layout.places for cell in layout.table.columns[column][:_OPENING] if cell]
    tolerances = [eps] if eps else [None, *([] if method.rules else _TOLERANCES)]
    for tolerance in tolerances if problem.bounded and 1 < rows <= _MOST_ROWS else []:
        options = Options(eps=tolerance, iterations=rows - 1)
        try:
            if method.check:
                method.check(problem, options)
        except InputError:
            continue
        steps = Driver(problem, Settings(method, options, method_named("bracket").moves)).steps()
        opening, slack = list(islice(steps, min(rows, _OPENING))), _FLOATS * problem.length
        tried = [Rough(point.x, slack) for step in opening for point in step.points]
        if not (is_sure or (tried and all(any(map(x.meets, first_rows)) for x in tried))):
            return
        yield _course([*opening, *islice(steps, rows - len(opening))], slack, rows)


def _course(steps: list[Step], slack: float, rows: int) -> Course:
    turns, standing = [], Standing()
    for step in steps:
        probes = tuple(Rough(point.x, slack) for point in step.move.probes)
        trial = (Rough(step.move.trial.x, slack),) if step.move.trial else ()
        best = (Rough(step.best.x, slack),) if step.best else ()
        ends = (Rough(step.interval[0], slack), Rough(step.interval[1], slack)) if step.interval else None
        after = Standing(ends, best)
        turns.append(Turn(standing, probes + trial, after, step.k))
        standing = after
    turn_of = [row if row < len(turns) else None for row in range(rows)]
    return Course(Standing(), [*turns, Turn(standing, (), None)], turn_of, 0.0)
