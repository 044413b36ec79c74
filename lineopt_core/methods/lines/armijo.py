from collections.abc import Iterator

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

from .trials import (
    C1,
    FIRST_STEP,
    LOST_IN_ROUNDING,
    UNDER_THE_LINE,
    downhill_slope,
    first_trial,
    fraction,
    is_lost_in_rounding,
    too_high,
    trial_at,
)

_LESSON = (
    Message(
        "The tangent at 0 promises a fall of α·|φ′(0)|. Ask for only the share c₁ of that: a trial must be on or under "
        "the line φ(0) + c₁αφ′(0). Try the whole step, and shrink it until it passes."
    ),
    Message(
        "It needs one slope and, with a good first step, one value. A short enough step always passes. But it never "
        "lengthens a step, and the one that it takes may be far from the minimum along the line."
    ),
)
_START = Message(
    "At α = 0, φ = {f} and φ′ = {df}. A trial passes if it is on or {under|over} the line from there with the slope "
    "c₁φ′(0) = {slope}."
)
_ACCEPT = Message("That is enough of a {fall|rise}, so the step is accepted.")
_SHRINK = Message("Multiply the step by {shrink}.")
_PASSES = Message("passes")

SHRINK = 0.5


def moves(f: Objective, problem: Problem, options: Options) -> Iterator[Move]:
    c1, shrink = _constants(options)
    start, slope, alpha = f(0.0), downhill_slope(f), options.step or FIRST_STEP
    conditions = Conditions(start, c1 * slope)
    reason = _START.given(slope=Slope(conditions.slope))
    yield Move("start", reason, measures=first_trial(alpha), df=slope, conditions=conditions)

    while (trial := trial_at(f, alpha)).f > conditions.line(alpha):
        reason, label = too_high(trial, conditions)
        reason += _SHRINK.given(shrink=shrink)
        yield Move("shrink", reason, trial=trial, conditions=conditions, verdict=Pin(alpha, label, is_refused=True))
        alpha *= shrink
        if is_lost_in_rounding(alpha, start, slope):
            raise Failure(Status.STALLED, LOST_IN_ROUNDING)

    reason = UNDER_THE_LINE.given(line=Value(conditions.line(alpha))) + _ACCEPT
    yield Move("accept", reason, gap=0.0, trial=trial, best=trial, conditions=conditions, verdict=Pin(alpha, _PASSES))


def _constants(options: Options) -> tuple[float, float]:
    return fraction("c1", options.c1, C1), fraction("shrink", options.shrink, SHRINK)


def _check(problem: Problem, options: Options) -> None:
    _constants(options)


METHOD = Method(
    name="armijo",
    title=Message("Armijo's backtracking"),
    aliases=("backtracking", "Армихо", "дробление шага"),
    summary=Message("Shrink the step until it gains enough"),
    lesson=_LESSON,
    moves=moves,
    columns=(*TRIAL, "df"),
    needs=Needs.DERIVATIVES,
    options=("step", "c1", "shrink"),
    ending=Message("The step meets Armijo's condition."),
    check=_check,
    accepts_a_trial=True,
    needs_interval=False,
    meets_eps=False,
)
