"""A table held to a method's own run, row for row. That serves any method, whether or not it has rules."""

from collections.abc import Iterator
from itertools import islice

from lineopt_core.errors import InputError
from lineopt_core.methods import method_named
from lineopt_core.search import Driver, Method, Options, Problem, Settings, Step
from lineopt_core.search.rough import Rough
from lineopt_core.search.rule import Standing

from .course import Course, Turn

_TOLERANCES = [digit * 10.0**-power for power in range(1, 10) for digit in (1, 2, 5)]  # the usual ones
_FLOATS = 1e-12  # of the interval: how far another machine's run may be from ours


def reruns(method: Method, problem: Problem, rows: int, eps: float | None) -> Iterator[Course]:
    """With its default options. Where ε steers the last steps and was not given, each usual one is tried."""
    tolerances = [eps] if eps else [None, *(_TOLERANCES if not method.rules else [])]
    for tolerance in tolerances if problem.bounded and rows > 1 else []:
        options = Options(eps=tolerance, iterations=rows - 1)
        try:
            if method.check:
                method.check(problem, options)
        except InputError:
            continue
        driver = Driver(problem, Settings(method, options, method_named("bracket").moves))
        yield _course(list(islice(driver.steps(), rows)), _FLOATS * problem.length, rows)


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
