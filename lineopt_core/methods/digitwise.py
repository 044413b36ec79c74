from collections.abc import Iterator

from lineopt_core.search.method import TRIAL, Method, exhausted
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Move

_ON = "f({u}) = {fu} < {fx}: f falls, so march on by {width:size}."
_ROSE = "f({u}) = {fu} ≥ {fx}: f no longer falls"
_AT_END = "f({u}) = {fu} < {fx}, but this is the end of the interval"
_TURN = ". Turn round with a quarter of the step, {next:size}."
_FINE = ", and the step {width:size} is fine enough."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """March from a in equal steps while f falls. When it stops falling the minimum has been passed, so turn round
    and march back with a quarter of the step. Each pass settles one more digit of x, in base 4.

    It is the grid search made thrifty, and easy to do by hand. It stops in the first valley that it meets, and needs
    more evaluations than golden section.
    """
    first = min(problem.step or problem.length / 4, problem.length)
    point = f(problem.a)
    reason = "Start at the left end, where f = {fu}, and march right in steps of {width:size}."
    yield Move("start", reason, trial=point, facts={"width": first})
    # Places are counted in first steps. Their quarters add up exactly, so a point met again is known again.
    place, stride, last = 0.0, 1.0, problem.length / first
    while True:
        place = min(max(place + stride, 0.0), last)
        trial = f(problem.b if place == last else problem.clamp(problem.a + place * first))
        if trial is point:
            raise exhausted(point.x)
        width, fell = abs(stride) * first, trial.f < point.f
        facts = {"fx": point.f, "width": width, "next": width / 4}
        if fell and 0 < place < last:
            yield Move("march", _ON, trial=trial, facts=facts)
        else:
            reason = (_AT_END if fell else _ROSE) + (_FINE if width <= problem.tolerance else _TURN)
            yield Move("turn", reason, gap=width, trial=trial, best=trial if fell else point, facts=facts)
            stride /= -4
        point = trial


METHOD = Method(
    "digitwise",
    "Digit-by-digit search",
    "March while f falls, then turn with a finer step",
    moves,
    TRIAL,
    options=("step",),
    ending="The step is {gap}, within {eps}.",
    rate="step ÷ 4 a pass",
)
