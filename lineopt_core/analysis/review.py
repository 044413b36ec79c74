"""An independent look at a run's answer, by proof and by the shape of f. It never changes what the method did."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from lineopt_core.search import Problem, Run
from lineopt_core.text.messages import Message
from lineopt_core.text.numerals import roundest

from .features import Extremum, Shape
from .points import about_the_points, evidence
from .shape import shape_of
from .warnings import Findings, about_f, about_the_answer

if TYPE_CHECKING:  # Arb is imported only when it is needed
    from lineopt_core.proof.lowest import Lowest
    from lineopt_core.proof.verdict import Proof

# These are about an answer; the other warnings are about f.
DOUBTS = ("local-only", "inaccurate", "precision-floor", "noisy", "not-a-minimum", "unbounded", "step-too-long")
_CLEARLY = 1e-9  # of f: a method that is lower than the survey by this much has seen something that it has not


class Caution(NamedTuple):
    code: str
    message: str


@dataclass(frozen=True)
class Review:
    warnings: tuple[Caution, ...]  # the gravest first
    error: float | None  # from the answer to the lowest point; None if there is no such point, or no answer
    proof: Proof | None  # None unless f is a formula
    reached: Extremum | None  # the minimum in whose valley the answer lies
    minima: list[Extremum]  # the lowest first; maxima when maximising
    last_word: Message  # what is proved, or can be said in the place of a proof; it may be empty

    @property
    def rank(self) -> int | None:
        """Of the valley that was reached: 1 is the lowest."""
        x = self.reached.x if self.reached else math.nan
        return next((rank for rank, dip in enumerate(self.minima, 1) if dip.a <= x <= dip.b), None)


def review(run: Run) -> Review:
    if run.problem.f.is_costly:
        last_word = evidence(run).given(maximize=run.problem.maximize)
        return Review(_worded(run, about_the_points(run)), None, None, None, [], last_word)
    problem, proof, bounds = explored(run), None, None
    if problem.f.enclosures:
        from lineopt_core.proof.lowest import lowest_of
        from lineopt_core.proof.verdict import proof_of

        bounds = lowest_of(problem)
        proof = proof_of(run, bounds)
    findings = _findings(run, problem, bounds)
    warnings = _worded(run, [*about_the_answer(run, findings), *about_f(run, findings)])
    minima = findings.shape.sought(problem.sign)
    return Review(warnings, findings.error, proof, findings.reached, minima, proof.reason if proof else Message())


def _worded(run: Run, warnings: Iterable[tuple[str, Message]]) -> tuple[Caution, ...]:
    return tuple(Caution(code, str(message.given(maximize=run.problem.maximize))) for code, message in warnings)


def explored(run: Run) -> Problem:
    """The problem on its interval; without one, on the bracket that was found, or else the ground that was covered."""
    problem, options, _ = run.stage
    if problem.bounded:
        return problem
    xs = [point.x for step in run.steps for point in step.points] or [options.start(problem)]
    centre = xs[0] if math.isnan(run.x) else run.x
    margin = max((max(xs) - min(xs)) / 1000 or options.stride(problem), 10 * options.tolerance, 100 * math.ulp(centre))
    return problem._replace(a=min(*xs, centre - margin), b=max(*xs, centre + margin))


def _findings(run: Run, problem: Problem, bounds: Lowest | None) -> Findings:
    shape, sign = _shape(run, problem), problem.sign
    minima, is_proved = shape.sought(sign), bounds is not None and bounds.is_known
    if bounds and is_proved:
        lowest = _proved_lowest(problem, bounds, minima)
    elif shape.bottomless(sign):
        lowest = []
    else:
        lowest = [dip for dip in minima if sign * (dip.f - minima[0].f) <= dip.noise + minima[0].noise]
    if math.isnan(run.x):
        return Findings(shape, lowest, is_proved)
    reached = min(minima or lowest, key=lambda dip: (not dip.a <= run.x <= dip.b, dip.distance(run.x)), default=None)
    if reached:  # the proof knows the bottom of a valley better, or a deeper one in it that sampling missed
        in_its_valley = [dip for dip in lowest if reached.a <= dip.x <= reached.b]
        reached = min(in_its_valley, key=lambda dip: dip.distance(run.x), default=reached)
    eps = run.promised_eps
    return Findings(
        shape,
        lowest,
        is_proved,
        reached,
        error=min((dip.distance(run.x) for dip in lowest), default=None),
        is_excluded=bool(bounds and bounds.places and eps and not bounds.near(run.x, eps)),
    )


def _shape(run: Run, problem: Problem) -> Shape:
    shape, sign = shape_of(problem), problem.sign
    for best in shape.sought(sign)[:1]:
        if not shape.argument and sign * (best.f - run.f) > _CLEARLY * abs(best.f) + best.noise:
            return shape_of(problem, seed=run.x)
    return shape


def _proved_lowest(problem: Problem, bounds: Lowest, minima: list[Extremum]) -> list[Extremum]:
    """Each with the valley that it lies in."""
    value, found = problem.sign * bounds.value[1] + 0.0, []
    for low, high in bounds.places:
        is_level = (low, high) in bounds.level
        low, high = problem.clamp(low), problem.clamp(high)
        x = next((end for end in (problem.a, problem.b) if low <= end <= high), roundest(low, high))
        a, b = next(((dip.a, dip.b) for dip in minima if dip.a <= x <= dip.b), (low, high))
        found.append(Extremum(x, value, a, b, low, high, noise=math.ulp(value), level=is_level))
    return found
