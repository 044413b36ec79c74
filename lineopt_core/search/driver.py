"""The one driver: it numbers a method's moves, and decides when and why they end."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from lineopt_core.errors import InputError
from lineopt_core.methods import bracket
from lineopt_core.text.numerals import counted, rough

from .objective import Objective, Spent
from .problem import ITERATION_CAP, MAX_BUDGET, Problem
from .step import Failure, Move, Point, Status, Step, make

_ROUNDING = 1e-14  # values of f this close, relatively, are a tie


class Run(NamedTuple):
    """A finished run. `x` and `f` are NaN when not one point had a value."""

    x: float
    f: float
    status: Status
    message: str
    iterations: int
    evaluations: int
    derivative_evaluations: int
    steps: tuple[Step, ...]
    problem: Problem
    searched: Problem  # the problem with the interval that bracketing found, if it had none
    bracketed_at: int  # the row in which the method proper began

    def __repr__(self) -> str:
        costs = f"iterations={self.iterations}, evaluations={self.evaluations}"
        return f"Run(x={self.x!r}, f={self.f!r}, status={self.status.value!r}, {costs})"


def solve(problem: Problem) -> Run:
    driver = Driver(problem)
    return driver.finish(tuple(driver.steps()))


def interrupted(run: Run, k: int) -> Run:
    """The run as it stood after step k."""
    if k >= run.iterations:
        return run
    steps, last = run.steps[: k + 1], run.steps[k]
    x, f = last.best or (math.nan, math.nan)
    derivatives = sum((step.move.df is not None) + (step.move.d2f is not None) for step in steps)
    outcome = x, last.shown(f), Status.BUDGET, f"These are the steps up to {k}, of {run.iterations}."
    return Run(*outcome, k, last.evaluations, derivatives, steps, run.problem, run.searched, run.bracketed_at)


class Driver:
    """Draw all of `steps`, then call `finish`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = self.searched = problem
        self._f, self._tolerance, self._bracketed_at = Objective(problem), problem.tolerance, 0
        self._status, self._message = Status.STALLED, ""

    def steps(self) -> Iterator[Step]:
        problem, f, sign = self.problem, self._f, self._f.sign
        limit = problem.iterations or (MAX_BUDGET if problem.evaluations else ITERATION_CAP)
        before: tuple[float | None, float | None] = (None, None)
        k, work, idle_moves = 0, -1, set()
        try:
            for move in self._moves() if problem.length > self._tolerance else [_already_short(problem)]:
                best = f.lowest if move.best is f.lowest else self._best(move)
                yield make(Step, (k, f.evaluations, move, best, before, sign))
                k, before = k + 1, (move.a, move.b)
                if move.gap <= self._tolerance:
                    return self._end(Status.CONVERGED, self._converged(move.gap))
                if k > limit:
                    if limit == problem.iterations:
                        raise Spent
                    return self._end(Status.STALLED, f"No answer after {limit:,} iterations, the built-in cap.")
                if work == (work := f.evaluations + f.derivative_evaluations):
                    state = before, move.gap, move.trial, move.probes, *(move.facts or {}).values()
                    if state in idle_moves:
                        raise Failure(Status.STALLED, "The method is going round a cycle of points that it has tried.")
                    idle_moves.add(state)
            if problem.budgeted and not (problem.eps and move.gap <= 1.01 * problem.tolerance):
                raise Spent
            self._end(Status.CONVERGED, "The plan is carried out.")
        except Spent:
            if not k:
                yield Step(
                    0, f.evaluations, Move("start", "The budget does not pay for a start."), f.lowest, before, sign
                )
            by_iterations = problem.iterations is not None and (k > problem.iterations or not problem.evaluations)
            budget = counted(limit, "iteration") if by_iterations else counted(problem.evaluations or 0, "evaluation")
            self._end(Status.BUDGET, f"The budget of {budget} allows no further step.")
        except Failure as failure:
            move = failure.move._replace(a=before[0], b=before[1])
            step = Step(k, f.evaluations, move, f.lowest, (None, None), sign)
            self._end(failure.status, step.explanation)
            yield step
        return None

    def finish(self, steps: tuple[Step, ...]) -> Run:
        last, f = steps[-1], self._f
        try:
            answer = last.best if self._status.failed else self._answer(last)
        except Spent:  # all of the budget went on differences for a slope
            answer = min(f.known.values(), key=lambda point: point.f)
        except Failure as failure:
            answer = last.best
            self._end(failure.status, last._replace(move=failure.move).explanation)
        x, value = answer or (math.nan, math.nan)
        outcome = x, last.shown(value), self._status, self._message, last.k, f.evaluations, f.derivative_evaluations
        return make(Run, (*outcome, steps, self.problem, self.searched, self._bracketed_at))

    def _moves(self) -> Iterator[Move]:
        method = self.problem.method
        if self.problem.bounded or not method.needs_interval:
            return method.moves(self._f, self.problem)
        return self._bracket_first()

    def _bracket_first(self) -> Iterator[Move]:
        problem, f = self.problem, self._f
        for self._bracketed_at, move in enumerate(bracket.moves(f, problem)):
            yield move._replace(gap=math.inf)
        assert move.a is not None and move.b is not None and move.best
        self.searched = searched = problem._replace(
            a=move.a,
            b=move.b,
            x0=move.best.x,
            step=None,
            iterations=problem.iterations and problem.iterations - self._bracketed_at,
            evaluations=problem.evaluations and problem.evaluations - f.evaluations,
        )
        self._tolerance = searched.tolerance
        if searched.evaluations == 0:
            raise Spent
        if searched.length <= searched.tolerance:
            yield _already_short(searched)
        try:
            if problem.method.check:
                problem.method.check(searched)
        except InputError as refusal:
            raise Failure(Status.STALLED, refusal.cause) from None
        for move in problem.method.moves(f, searched):
            if move.kind != "start" or move.probes or move.trial:
                yield move

    def _best(self, move: Move) -> Point | None:
        own, lowest = move.best, self._f.lowest
        return own if own and lowest and own.f <= lowest.f + _ROUNDING * abs(lowest.f) else lowest

    def _answer(self, last: Step) -> Point | None:
        best = last.best if last.best and last.evaluations == self._f.evaluations else self._f.lowest
        if best and (self.problem.evaluations or not self.problem.method.answers_midpoint):
            return best
        if last.a is None or last.b is None:
            return best or self._f(self.problem.start)
        return self._f((last.a + last.b) / 2)

    def _converged(self, gap: float) -> str:
        problem = self.searched
        if problem.length <= self._tolerance:
            return "The interval is short enough as it is."
        ending = _with_bound(problem.method.ending, self._tolerance, problem.stop)
        if "{gap}" not in ending:
            return ending
        return ending.format(gap=rough(gap)) if gap else "The method has no further point to try."

    def _end(self, status: Status, message: str) -> None:
        self._status, self._message = status, message


@lru_cache(maxsize=64)
def _with_bound(ending: str, tolerance: float, stop: str | None) -> str:
    return ending.replace("{eps}", f"{'2ε' if stop == 'half-length' else 'ε'} = {rough(tolerance)}")


def _already_short(problem: Problem) -> Move:
    return Move("start", "[{a}, {b}] is short enough already: its midpoint is the answer.", problem.a, problem.b, 0.0)
