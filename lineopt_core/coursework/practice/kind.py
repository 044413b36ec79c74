"""Which kind of step comes next?"""

import math
from collections.abc import Sequence
from random import Random

from lineopt_core.search import Step
from lineopt_core.text.messages import Message
from lineopt_core.text.terms import term

from .question import NO_SLIP, Question


def which_kind(
    stage: Sequence[Step], previous: Step, step: Step, kinds: Sequence[str], luck: Random
) -> Question | None:
    """Always one against one: how many kinds can be mistaken for the true one would betray it."""
    if not step.is_chosen:
        return None
    firsts = {kind: next((one for one in stage if one.kind == kind), None) for kind in kinds if kind != "start"}
    own = firsts.pop(step.kind) or step
    slips = {
        kind: slip
        for kind, other in firsts.items()
        if other and (slip := _about_a_model(step, own, other) or _about_stopping(previous, step, other, stage[-1]))
    }
    if not slips:
        return None
    choices = luck.sample([step.kind, luck.choice(sorted(slips))], 2)
    names = [slips.get(kind, NO_SLIP) for kind in choices]
    return Question(Message("Which kind of step comes next?"), [*map(term, choices)], choices.index(step.kind), names)


def _about_a_model(step: Step, own: Step, other: Step) -> Message | None:
    """`own` and `other` are the first steps of the right kind and of the wrong one, and stand for them."""
    model = step.move.model
    if _is_led(own) == _is_led(other):
        return None
    if _is_led(own):
        return Message("You passed over the {model}, which is trusted here.", model=model.name) if model else None
    if model:
        return Message("You trusted the {model}, which is refused here.", model=model.name)
    return Message("You wanted a model, but there is none to trust here.")


def _is_led(step: Step) -> bool:
    """A model chose its point."""
    return bool(step.move.model and step.move.trial)


def _about_stopping(previous: Step, step: Step, other: Step, final: Step) -> Message | None:
    """A plan ends with a step of its own, and a march ends with each gap that it reports."""
    last, trial = previous.move.trial, step.move.trial
    if step.move.model:
        return None
    if not trial and other is final:
        return Message("You ended the plan too soon.")
    if not trial and step is final:
        return Message("You missed that the plan ends here.") if step.move.probes and other.move.probes else None
    if step.interval or not (last and trial):
        return None
    if trial.f >= last.f:
        return Message("You missed that f stops {falling|rising} at the next point.")
    if step.move.gap < math.inf:
        return Message("You missed that the next point is an end of the interval.")
    return Message("You stopped too soon: f still {falls|rises} at the next point.")
