"""Questions about the next step. They come from the snapshots, so no method has code for them.

Every wrong choice is a slip with a name. A question that has none to offer is left out.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from random import Random
from typing import NamedTuple

from lineopt_core.search import Interval, Point, Problem, Step
from lineopt_core.text.messages import Message, Text
from lineopt_core.text.numerals import apart, short
from lineopt_core.text.terms import term

from .slips import Slip, misplaced

_NEXT_POINT = Message("Where does the next point fall?")
_LEFTMOST_POINT = Message("Where does the leftmost new point fall?")
_WHICH_PART = Message("Which part is dropped?")
_PARTS = (Message("the left end"), Message("the right end"), Message("both ends"))
_LEFT, _RIGHT, _BOTH = range(3)
_NO_SLIP = Message()

_CLEAR = 1 / 25  # of the chart: three cells of an 80-column one, the width of a choice's label
_DISTINCT = 1 / 1000  # of the chart: any nearer, and a slip is as good as right
_ROUNDING = 100  # ulps: places this near may differ by rounding alone
_FARTHEST = 3  # times the step's own width: a slip that widens the chart more would crowd the step into a corner
_LONGEST = 16  # characters of a number: three such fit a line, and a longer one is mostly rounding


class Question(NamedTuple):
    text: Text
    choices: Sequence[Text]
    right: int
    slips: Sequence[Message]  # what each choice got wrong; empty for the right one
    places: tuple[float, ...] = ()  # where the choices stand on the chart
    revealed: bool = False  # the step's points and model are shown, since the answer follows from them
    evidence: Text = ""  # the numbers that it follows from


def questions(problem: Problem, steps: Sequence[Step], k: int, kinds: Sequence[str]) -> Iterator[Question]:
    """About step k. `kinds` are those among which the method chooses."""
    previous, step = steps[k - 1 : k + 1]
    if step.kind == "start":  # it is given, not chosen
        return
    stage, ends = _stage(problem, steps, k)
    known = [x for one in stage[: k - stage[0].k] for x, _ in one.points]
    if step.move.model and not step.move.model.through:  # a bound on the whole interval rests on its ends too
        known.extend(ends)
    luck = Random(f"{k} {step.points}")  # seeded by the step, so that the same one asks the same
    for question in (
        _kind(stage, previous, step, kinds, luck),
        _place(problem, previous, step, known, luck),
        _part(previous, step),
    ):
        if question:
            yield question._replace(slips=[slip.given(maximize=problem.maximize) for slip in question.slips])


def _stage(problem: Problem, steps: Sequence[Step], k: int) -> tuple[Sequence[Step], Interval]:
    """The steps that belong with step k, and their bounds. A search for an interval is a stage of its own."""
    found = None if problem.bounded else next((step for step in steps if step.interval), None)
    if found and found.interval and found.k < k:
        return steps[found.k + 1 :], found.interval
    return steps[: found.k + 1] if found else steps, (problem.a, problem.b)


# Which kind of step


def _kind(stage: Sequence[Step], previous: Step, step: Step, kinds: Sequence[str], luck: Random) -> Question | None:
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
    names = [slips.get(kind, _NO_SLIP) for kind in choices]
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


# Where the new point falls


def _place(problem: Problem, previous: Step, step: Step, known: Sequence[float], luck: Random) -> Question | None:
    new = [step.move.trial.x] if step.move.trial else [x for x, _ in step.move.probes if x not in known]
    if not new:
        return None
    x, scene = new[0], _scene(previous, step, known)
    slips = [slip for slip in misplaced(previous, step, x, known) if math.isfinite(slip.x) and problem.contains(slip.x)]
    for share, count in ((_CLEAR, 2), (_CLEAR, 1), (_DISTINCT, 2), (_DISTINCT, 1)):
        offers = [some for some in combinations(slips, count) if _can_be_told_apart(x, some, scene, share)]
        if offers:
            break
    else:
        return None
    # The likeliest offer for each number of slips to the left of x, so that neither "leftmost" nor "middle" is a rule.
    by_rank = {sum(slip.x < x for slip in some): some for some in reversed(offers)}
    places, names = zip(*luck.sample([Slip(x, _NO_SLIP), *luck.choice([*by_rank.values()])], count + 1), strict=True)
    text = _NEXT_POINT if len(new) == 1 else _LEFTMOST_POINT
    return Question(text, list(map(apart(places), places)), places.index(x), names, places)


def _scene(previous: Step, step: Step, known: Sequence[float]) -> list[float]:
    """The places that the chart shows in any case."""
    if previous.interval:
        return list(previous.interval)
    model, own = step.move.model, [x for x, _ in step.points]
    if model:
        return [*own, *([x for x, _ in model.through] or known)]
    return [*own, *known[-2:]]  # with the last stride


def _can_be_told_apart(x: float, slips: Sequence[Slip], scene: Sequence[float], share: float) -> bool:
    places = sorted([x, *(slip.x for slip in slips)])
    width = max(*scene, *places) - min(*scene, *places)
    least = max(share * width, _ROUNDING * math.ulp(x))
    return (
        width <= _FARTHEST * (max(scene) - min(scene))
        and all(high - low >= least for low, high in pairwise(places))
        and _are_short(list(map(apart(places), places)))
    )


def _are_short(numbers: Sequence[str]) -> bool:
    return max(map(len, numbers)) <= _LONGEST


# Which part is dropped


def _part(previous: Step, step: Step) -> Question | None:
    """Only where the numbers decide it. On a tie either part may go."""
    if not step.dropped:
        return None
    left, right = step.a != previous.a, step.b != previous.b
    part = _BOTH if left and right else _RIGHT if right else _LEFT
    if step.move.rectangles:
        return _by_boxes(part)
    if step.move.df is None:
        return _by_values(_named(step), step, part)
    if not step.move.df or part == _BOTH:
        return None
    slips = [Message("You dropped the {downhill|uphill} side.")] * 2
    return _parts(part, slips, f"f′(u) = {short(step.shown(step.move.df), 4)}")


def _by_boxes(part: int) -> Question:
    """The boxes before the step are the evidence. Those after it would show the answer."""
    kept, dropped = Message("You kept a box that is ruled out too."), Message("You dropped a box that still stands.")
    slips = [_NO_SLIP if choice == part else kept if part == _BOTH else dropped for choice in range(len(_PARTS))]
    return Question(_WHICH_PART, _PARTS, part, slips)


def _by_values(named: dict[Text, Point], step: Step, part: int) -> Question | None:
    points = sorted(named.values())
    if len(points) < 2:
        return None
    lowest, second, *_ = sorted(points, key=lambda point: point.f)
    due = _RIGHT if lowest is points[0] else _LEFT if lowest is points[-1] else _BOTH
    write = apart((lowest.f, second.f))
    values = [write(step.shown(point.f)) for point in named.values()]
    if lowest.f == second.f or part != due or not _are_short(values):
        return None
    if part == _BOTH:
        slips = [Message("You kept an end, but the middle is {lowest|highest}.")] * 2
    else:
        slips = [Message("You dropped the side of the {lowest|highest} value.")] * 2
    if len(points) > 2:
        slips.append(Message("You centred on the middle, which is not the {lowest|highest}."))
    return _parts(part, slips, ", ".join(f"{name} = {value}" for name, value in zip(named, values, strict=True)))


def _named(step: Step) -> dict[Text, Point]:
    """The points that were compared, by the names that the chart gives them."""
    names = {probe: f"f(x{low})" for low, probe in zip("₁₂₃", step.move.probes, strict=False)}
    return {"f(u)" if point is step.move.trial else names.get(point, "f(x)"): point for point in step.compared}


def _parts(part: int, slips: list[Message], evidence: str) -> Question:
    slips[part] = _NO_SLIP
    return Question(_WHICH_PART, _PARTS[: len(slips)], part, slips, revealed=True, evidence=evidence)
