"""J. J. Moré and D. J. Thuente, Line search algorithms with guaranteed sufficient decrease, ACM TOMS 20 (1994).

It makes the trials of their `dcsrch` in MINPACK-2. It departs only where that has no answer: it steps back from a trial
with no finite value or slope, and takes the midpoint when floats spoil a guess.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from lineopt_core.errors import InputError
from lineopt_core.methods.shared.models import Cubic
from lineopt_core.search import (
    TRIAL,
    Conditions,
    Failure,
    Method,
    Move,
    Needs,
    Objective,
    Options,
    Pin,
    Problem,
    Status,
)
from lineopt_core.text.messages import Message, Slope, Value
from lineopt_core.text.numerals import exact, short

from .interpolation import Sample, cubic, secant, vertex
from .trials import (
    C1,
    FIRST_STEP,
    LOST_IN_ROUNDING,
    UNDER_THE_LINE,
    downhill_slope,
    endless,
    first_trial,
    fraction,
    is_lost_in_rounding,
    is_out_of_reach,
    too_high,
    trial_at,
)

_LESSON = (
    Message(
        "A step must meet Wolfe's two conditions. It is on or under Armijo's line φ(0) + c₁αφ′(0), so it is not too "
        "long. And the slope has flattened, |φ′(α)| ≤ c₂|φ′(0)|, so it is not too short. Moré and Thuente lengthen the "
        "step until such points are bracketed, and close in with cubics fitted to two values and two slopes."
    ),
    Message(
        "Every trial costs a slope as well as a value, but the first often passes. The flattened slope is what BFGS "
        "needs to learn the curvature. The smaller c₂, the nearer the search comes to an exact one."
    ),
)
_START = Message(
    "At α = 0, φ = {f} and φ′ = {df}. A trial passes if it is on or {under|over} the line from there with the slope "
    "c₁φ′(0) = {slope}, and has |φ′| ≤ c₂|φ′(0)| = {limit}."
)
_FLAT = Message("And |φ′| = {size} ≤ {limit}, so the step is accepted.")
_STEEP = Message("But |φ′| = {size} > {limit}: too steep.")
_NO_SLOPE = Message("But φ has no finite slope there.")
_PASSES, _TOO_STEEP, _SLOPELESS = Message("passes"), Message("too steep"), Message("no slope")
_TOO_NARROW = Message("The bracket is as narrow as floating-point numbers allow, and no trial has met both conditions.")

# How a trial was placed, by the kind of its step.
_PLACED = {
    "first": Message("The first trial is {u}."),
    "cubic": Message("The cubic through two points and their slopes leads to {u}."),
    "blend": Message("Halfway between a cubic's guess and a parabola's is {u}."),
    "secant": Message("The chord of the last slope and the best point's leads to {u}."),
    "extend": Message("Nothing is bracketed yet, so stride on, to {u}."),
    "limit": Message("The guess is too near the bracket's far end, so stop short, at {u}."),
    "midpoint": Message("The guesses do not narrow the bracket enough, so take its midpoint, {u}."),
    "retreat": Message("Step back a long way, to {u}."),
}

C2 = 0.9  # loose enough for the whole step of Newton or BFGS to pass
_LEAST_STRIDE, _MOST_STRIDE = 1.1, 4.0  # times the last one, until there is a bracket; the paper's values
_NARROWING = 0.66  # two trials must leave less of the bracket than this; the paper's δ
_RETREAT = 0.1  # of the way to a trial with no value: an overflow is usually too far by powers of ten
_NARROWEST = 1e-14  # of α: only a few dozen floats are left in such a bracket


class Guess(NamedTuple):
    x: float
    kind: str
    model: Cubic | None = None


def moves(f: Objective, problem: Problem, options: Options) -> Iterator[Move]:
    """`best` is the lowest trial that counts, and φ falls from it towards `far`, the bracket's other end."""
    c1, c2 = _constants(options)
    start, slope, first = f(0.0), downhill_slope(f), options.step or FIRST_STEP
    conditions = Conditions(start, c1 * slope, steepest=c2 * -slope)
    reason = _START.given(slope=Slope(conditions.slope), limit=short(conditions.steepest, 4))
    yield Move("start", reason, measures=first_trial(first), df=slope, conditions=conditions)

    best, far, guess = Sample(*start, slope), None, Guess(first, "first")
    lengths, has_turned = [math.inf, math.inf], False
    while True:
        trial = _sample(f, guess.x)
        move = _judged(trial, guess, conditions)
        if move.best:
            yield move
            return

        # A trial that is lower, and yet over the line, could lure the search to a minimum that does not pass.
        # So until φ has turned under the line, heights are then measured from the line: the paper's ψ.
        is_under = trial.f <= conditions.line(trial.x)
        has_turned = has_turned or (is_under and trial.df >= 0)
        tilt = conditions.slope if trial.f <= best.f and not (is_under or has_turned) else 0.0
        guess = _guess(best, trial, far, tilt, is_first=guess.kind == "first")
        best, far = _narrowed(best, trial, far, tilt)

        if far is None:
            yield move
            if is_out_of_reach(guess.x, first):
                raise endless(trial.x)
            continue
        a, b = sorted((best.x, far.x))
        yield move._replace(interval=(a, b))
        if is_lost_in_rounding(b, start, slope):
            raise Failure(Status.STALLED, LOST_IN_ROUNDING)
        if b - a <= max(_NARROWEST * b, math.ulp(b)):
            raise Failure(Status.STALLED, _TOO_NARROW)
        if b - a >= _NARROWING * lengths[-2] or not a < guess.x < b:
            guess = Guess((a + b) / 2, "midpoint")
        lengths.append(b - a)


def _guess(best: Sample, trial: Sample, far: Sample | None, tilt: float, is_first: bool) -> Guess:
    """The next trial, by the four cases of the paper's section 4."""
    if math.isnan(trial.df):
        return Guess(best.x + _RETREAT * (trial.x - best.x), "retreat")
    model, low, new = Cubic(best.tangent, trial.tangent), best.less(tilt), trial.less(tilt)

    # 1. Higher: a minimum lies between. After a steep rise the cubic stays too far out, and the parabola pulls it in.
    if new.f > low.f:
        of_cubic, of_parabola = cubic(low, new), vertex(low, new)
        if abs(of_cubic - low.x) <= abs(of_parabola - low.x):
            return Guess(of_cubic, "cubic", model)
        return Guess((of_cubic + of_parabola) / 2, "blend", model)

    def distance(guess: Guess) -> float:
        return abs(guess.x - new.x)

    by_cubic, by_secant = Guess(cubic(new, low), "cubic", model), Guess(secant(new, low), "secant", model)

    # 2. Lower, and the slope has changed sign: a minimum lies between. Take the guess further from the trial.
    if _have_opposite_slopes(low, new):
        return max(by_secant, by_cubic, key=distance)

    stride = new.x - low.x
    furthest = Guess(new.x + _MOST_STRIDE * stride, "extend", model)

    # 3. Lower, and falling less steeply: a minimum should lie ahead. Be bold without a bracket, and wary within one.
    if abs(new.df) < abs(low.df):
        if not (by_cubic.x - new.x) / stride > 0:  # the cubic has no minimum ahead
            by_cubic = Guess(far.x, "limit", model) if far else furthest
        if far:
            limit = Guess(new.x + _NARROWING * (far.x - new.x), "limit", model)
            return min(by_secant, by_cubic, limit, key=distance)
        nearest = Guess(new.x + (0 if is_first else _LEAST_STRIDE * stride), "extend", model)
        return min(max(by_secant, by_cubic, nearest, key=distance), furthest, key=distance)

    # 4. Lower, and falling at least as steeply: these two tell nothing of a minimum, so ask the far end, or stride on.
    return Guess(cubic(new, far.less(tilt)), "cubic", Cubic(trial.tangent, far.tangent)) if far else furthest


def _narrowed(best: Sample, trial: Sample, far: Sample | None, tilt: float) -> tuple[Sample, Sample | None]:
    """The best point and the far end after a trial."""
    low, new = best.less(tilt), trial.less(tilt)
    if new.f > low.f or math.isnan(new.df):
        return best, trial
    return trial, best if _have_opposite_slopes(low, new) else far


def _have_opposite_slopes(p: Sample, q: Sample) -> bool:
    return min(p.df, q.df) < 0 < max(p.df, q.df)


def _sample(f: Objective, alpha: float) -> Sample:
    point = trial_at(f, alpha)
    try:
        slope = f.derivative(alpha) if math.isfinite(point.f) else math.nan
    except Failure:  # a value with no slope, as at the very edge of the domain
        slope = math.nan
    return Sample(*point, slope if math.isfinite(slope) else math.nan)


def _judged(trial: Sample, guess: Guess, conditions: Conditions) -> Move:
    """The row of a trial. It names a `best` only if the trial passes."""
    line, has_slope = conditions.line(trial.x), not math.isnan(trial.df)
    passes = trial.f <= line and abs(trial.df) <= conditions.steepest
    if trial.f > line:
        reason, label = too_high(trial.point, conditions)
    else:
        reason, label = (_FLAT, _PASSES) if passes else (_STEEP, _TOO_STEEP) if has_slope else (_NO_SLOPE, _SLOPELESS)
        reason = (UNDER_THE_LINE + reason).given(line=Value(line), size=abs(trial.df), limit=conditions.steepest)
    return Move(
        guess.kind,
        _PLACED[guess.kind] + reason,
        gap=0.0 if passes else math.inf,
        trial=trial.point,
        best=trial.point if passes else None,
        model=guess.model,
        df=trial.df if has_slope else None,
        conditions=conditions,
        verdict=Pin(trial.x, label, is_refused=not passes),
    )


def _constants(options: Options) -> tuple[float, float]:
    c1, c2 = fraction("c1", options.c1, C1), fraction("c2", options.c2, C2)
    if c1 > c2:
        refusal = Message("c1 = {c1} must not exceed c2 = {c2}, or no step may meet both conditions.")
        raise InputError(refusal.given(c1=exact(c1), c2=exact(c2)))
    return c1, c2


def _check(problem: Problem, options: Options) -> None:
    _constants(options)


METHOD = Method(
    name="wolfe",
    title=Message("Wolfe's conditions"),
    aliases=("strong Wolfe", "More-Thuente", "Moré-Thuente", "Вольфе"),
    summary=Message("Cubics, until the step gains enough and the slope has flattened"),
    lesson=_LESSON,
    moves=moves,
    columns=("a", "b", "length", *TRIAL, "df"),
    needs=Needs.DERIVATIVES,
    options=("step", "c1", "c2"),
    ending=Message("The step meets both of Wolfe's conditions."),
    check=_check,
    accepts_a_trial=True,
    needs_interval=False,
    meets_eps=False,
    order=1,
)
