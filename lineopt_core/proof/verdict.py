"""What is proved about a run's answer."""

import math
from enum import Enum
from typing import NamedTuple

from lineopt_core.search import Interval, Run
from lineopt_core.text.messages import Message
from lineopt_core.text.numerals import apart, roundest, short

from .lowest import Lowest

_MOST_LISTED = 3  # places in a sentence


class Verdict(str, Enum):
    PROVED = "proved"
    TIED = "tied"
    REFUTED = "refuted"
    UNKNOWN = "unknown"

    def __str__(self) -> str:
        return self.value


class Proof(NamedTuple):
    """The bounds hold whatever the verdict. When maximising they are of the maximisers and the maximum."""

    verdict: Verdict
    minimisers: list[Interval]
    minimum: Interval
    reason: Message


def proof_of(run: Run, lowest: Lowest) -> Proof:
    """`lowest` is of the run's interval or, if it had none, of the ground that it covered."""
    verdict, reason = _judge(run, lowest)
    places, (low, high) = lowest.places, lowest.value
    if not run.problem.bounded:
        places, low = [(-math.inf, math.inf)], -math.inf
        if verdict in (Verdict.PROVED, Verdict.TIED):
            reason = Message(
                "Not proved global, since there is no interval. It is within ε of the {lowest|highest} point nearby."
            )
        elif verdict == Verdict.REFUTED:
            reason = Message("Not proved: the answer is not within ε of the {lowest|highest} point nearby.")
        verdict = Verdict.UNKNOWN
    minimum = (0.0 - high, 0.0 - low) if run.problem.maximize else (low + 0.0, high + 0.0)
    return Proof(verdict, places, minimum, reason.given(maximize=run.problem.maximize))


def _judge(run: Run, lowest: Lowest) -> tuple[Verdict, Message]:
    if not lowest.places:
        return Verdict.UNKNOWN, Message("Not proved: f has no value anywhere on the interval.")
    if lowest.is_bottomless and lowest.trouble is not None:
        reason = Message("Not proved: no bound on f could be found near x = {x}.", x=short(lowest.trouble))
        return Verdict.UNKNOWN, reason
    eps = run.promised_eps
    if run.status.failed:
        return Verdict.UNKNOWN, Message("Not proved: there is no answer.") + _whereabouts(lowest)
    if eps is None:
        return Verdict.UNKNOWN, Message("Not proved: this run promises no ε.") + _whereabouts(lowest)
    if not lowest.near(run.x, eps):
        return Verdict.REFUTED, Message("Refuted: no global {minimiser|maximiser} is within ε.") + _whereabouts(lowest)
    if lowest.trouble is not None:
        reason = Message("Not proved: f may jump or end near x = {x}, and so have no {minimum|maximum}.")
        return Verdict.UNKNOWN, reason.given(x=short(lowest.trouble))
    if lowest.surrounded(run.x, eps) == lowest.places:
        return Verdict.PROVED, Message("Proved: the answer is within ε of the global {minimiser|maximiser}.")
    if not lowest.is_complete:
        return Verdict.UNKNOWN, Message("Not proved: the limit on the work was reached before f was bounded closely.")
    if any(place in lowest.level for place in lowest.near(run.x, eps)):
        return Verdict.TIED, Message("Tied: f is level within ε of the answer, and nowhere {lower|higher}.")
    if lowest.surrounded(run.x, eps):
        reason = Message("Tied: f is equally {low|high} at {places}, and the answer is within ε of one of them.")
        return Verdict.TIED, reason.given(places=_listed(lowest.places))
    return Verdict.UNKNOWN, Message("Not proved: floats cannot place the {minimiser|maximiser} to within ε.")


def _whereabouts(lowest: Lowest) -> Message:
    if not lowest.is_known or lowest.level:
        return Message()
    return Message("f is {lowest|highest} at {places}.", places=_listed(lowest.places))


def _listed(places: list[Interval]) -> str:
    xs = [roundest(*place) for place in places[:_MOST_LISTED]]
    return f"x = {', '.join(map(apart(xs, least=7), xs))}{', …' if len(places) > _MOST_LISTED else ''}"
