"""Our own method. The constants were tuned on random functions and intervals."""

import math
from bisect import insort
from collections.abc import Iterator
from typing import NamedTuple

from lineopt_core.search import TRIAL, Failure, Method, Model, Move, Objective, Options, Point, Problem, exhausted
from lineopt_core.text.messages import Message, Value

from .brent import START
from .golden import SHARE
from .shared.fitting import Fit, Guess, kinked, powered, rational, smooth
from .shared.models import vertex
from .shared.valley import Valley, valley_of

_LESSON = (
    Message(
        "Four models are fitted to the points near the best one: a polynomial, a rational curve for steep walls, a V, "
        "and a power curve for flat bottoms. The one that predicted the last value best chooses the next point. It "
        "ends only when higher points stand within ε on both sides, or when values of f can tell no more."
    ),
    Message(
        "It is for functions that are expensive: it spends arithmetic to save evaluations, and returns an end exactly. "
        "Golden-section steps take over whenever it could fall more than eight evaluations behind that method."
    ),
)

_GOLDEN = Message("No model is to be trusted here, so take a golden step into the larger part: u = {u}.")
_MODEL = Message("The {model} is the best guide so far, and it is {lowest|highest} at u = {u}.")
_END = Message("The {model} {falls|rises} all the way to the end of the interval, so try the end itself: u = {u}.")
_CLOSING = Message(
    "The {model} is {lowest|highest} next to the best point. A probe ε away, at u = {u}, puts that to the test."
)
_CLOSING_WIDE = Message(
    "The {model} is {lowest|highest} next to the best point. Rounding would hide a change ε away, so test that "
    "further off, at u = {u}."
)
_GAP = Message("The {lowest|highest} values are equal, and a tie rules nothing out. Look into a gap, at u = {u}.")
_BESIDE = Message("f has no value at the point of choice, so try one beside it: u = {u}.")

_BETTER = Message("f(u) = {fu} {<|>} {fx}, so u is the new best point.")
_SAME = Message("f(u) = {fu}, the same as the best.")
_WORSE = Message("f(u) = {fu} {>|<} {fx}, so u is a new end.")
_HOLE = Message("The next point would be x = {at}, but f has no finite value there. The search goes on without it.")
_LEVEL = Message("f is level wherever it was tried here, so its values cannot tell these points apart.")
_BLURRED = Message("What is left of f's {rise|fall} is near its rounding, so its values can place the answer no closer.")

_GROWTH = 1 / (1 - SHARE)
_SPARE = 9  # steps that may gain nothing: with these the count is still within golden section's, plus 8
_INSIDE = 1 - 1e-9  # of ε: a probe this far off is still within ε after rounding
# Most functions are smooth, so the other models must predict clearly better.
_HANDICAPS = {smooth: 1, rational: 1, kinked: 5, powered: 5}
_NEAR = 2  # reaches: a closing probe towards a guess this near either closes that side, or lands within reach of it
_ASIDE = 1 / 3  # reaches: the step off a point with no value; after a half, the next probe would mirror it, and tie
_VISIBLE = 16  # ulps of f: the rounding of an ordinary formula does not hide a rise of this much
_WIDENING = 1.25  # a closing step grows by this factor until the model's rise is visible
_FAINT = 128  # ulps of f: the most that a probe aimed at a visible rise should find
_NO_GAIN = 0.05  # ulps of f: a model that promises less than this has nothing more to offer
_LEVEL_GAPS = 6  # f is level when no gap between equal or bounding points is over a sixth of the interval
_CLOSE_PAIR = 0.01  # of the interval: two ties this close are rounding's work, with no dip between them


class Probe(NamedTuple):
    """The next point, and why."""

    kind: str
    u: float
    reason: Message
    model: Model | None = None


def moves(f: Objective, problem: Problem, options: Options) -> Iterator[Move]:
    start = f(problem.a + SHARE * problem.length if options.x0 is None else options.x0)
    yield Move("start", START, interval=(problem.a, problem.b), trial=start)
    search = Search(problem, options.tolerance, start)
    while True:
        guesses = search.guesses()
        probe = search.next_probe(guesses)
        try:
            trial = f(probe.u)
        except Failure:
            if probe.kind == "golden" and search.holes:  # one such point may be chance, but there is no way round two
                raise
            yield search.skip(probe)
        else:
            search.score(guesses, probe, trial)
            yield search.take(probe, trial)


class Search:
    """What has been tried, and how well each model foresaw it."""

    def __init__(self, problem: Problem, eps: float, start: Point) -> None:
        self.problem, self.eps = problem, eps
        self.points = [start]  # from left to right
        self.tried = {start.x}
        self.holes: set[float] = set()  # where f had no value
        self.misses: dict[Fit, float] = dict.fromkeys(_HANDICAPS, 0.0)
        self.valley = valley_of(start, self.points, problem)

    @property
    def reach(self) -> float:
        """ε, less what rounding may add to a step from the best point."""
        spacing = math.ulp(self.valley.best.x)
        return max(_INSIDE * self.eps - spacing, spacing)

    # Choosing a point

    def guesses(self) -> dict[Fit, Guess]:
        valley = self.valley
        if valley.is_tied or valley.best.f == math.inf:
            return {}
        finite = [point for point in self.points if point.f < math.inf]
        fitted = {fit: fit(finite, valley.best, valley.a, valley.b) for fit in _HANDICAPS}
        return {fit: guess for fit, guess in fitted.items() if guess}

    def next_probe(self, guesses: dict[Fit, Guess]) -> Probe:
        probe = self._bold_probe(guesses) or self._usable(_golden_probe(*self.valley.leftmost, self.reach))
        if probe is None:
            raise exhausted(self.valley.best.x)
        return probe

    def _bold_probe(self, guesses: dict[Fit, Guess]) -> Probe | None:
        """One that may gain much more than a golden step, or nothing."""
        if self._steps_behind() >= _SPARE:
            return None
        if self.valley.is_tied:
            return self._usable(Probe("level", self._among_ties(), _GAP))
        if not guesses:
            return None
        trusted = guesses[min(guesses, key=lambda fit: self.misses[fit])]
        return self._usable(self._end_probe(trusted) or _model_probe(trusted, self.valley, self.reach))

    def _end_probe(self, guess: Guess) -> Probe | None:
        for end in (self.valley.a, self.valley.b):
            if abs(guess.u - end) <= self.reach and end not in self.tried:
                return Probe("end", end, _END, guess.model)
        return None

    def _among_ties(self) -> float:
        valley = self.valley
        first, last = valley.ties[0].x, valley.ties[-1].x
        if len(valley.ties) == 2 and last - first > _CLOSE_PAIR * (valley.b - valley.a):
            return (first + last) / 2
        for end in (valley.a, valley.b):
            if end not in self.tried:
                return end
        if self._is_covered():  # only the left edge remains: see `_is_level`
            return (valley.a + valley.first_inside) / 2
        low, high = valley.widest_gap
        # Ties that only rounding made lie close together, and the geometric mean finds their edge in a few steps.
        stride = min(math.sqrt(high - low) * math.sqrt(last - first), (high - low) / 2)
        return high - stride if high == first else low + stride

    def _usable(self, probe: Probe | None) -> Probe | None:
        """The probe, moved off a point where f has no value; None if it would tell nothing new."""
        if probe and probe.u in self.holes:
            aside = math.copysign(_ASIDE * self.reach, self.valley.best.x - probe.u)
            probe = Probe(probe.kind, probe.u + aside, _BESIDE)
        return probe if probe and self.valley.a <= probe.u <= self.valley.b and probe.u not in self.tried else None

    def _steps_behind(self) -> float:
        """How many more evaluations than golden section this search would take, if it took golden steps from now."""
        a, x, b = self.valley.leftmost
        to_go = _golden_steps(x - a, b - x, self.reach)
        if self.valley.is_tied and not self._is_covered():  # a lower point in a gap would move the search there
            low, high = self.valley.widest_gap
            to_go = max(to_go, _golden_steps(0, high - low, self.reach))
        return len(self.tried) + to_go - _golden_steps(0, self.problem.length, self.reach)

    # Learning from it

    def score(self, guesses: dict[Fit, Guess], probe: Probe, trial: Point) -> None:
        """A probe ε from the best point is no test: every model passes through that point."""
        if guesses and probe.reason is not _CLOSING:
            self.misses = dict.fromkeys(_HANDICAPS, math.inf)
            for fit, guess in guesses.items():
                self.misses[fit] = _HANDICAPS[fit] * abs(guess.model.at(trial.x) - trial.f)

    def skip(self, probe: Probe) -> Move:
        self.tried.add(probe.u)
        self.holes.add(probe.u)
        valley = self.valley
        return Move(probe.kind, _HOLE.given(at=probe.u), interval=(valley.a, valley.b), best=valley.best)

    def take(self, probe: Probe, trial: Point) -> Move:
        best = self.valley.best
        reason = (probe.reason + _outcome(trial, best)).given(model=probe.model and probe.model.name, fx=Value(best.f))
        is_end = trial.x in (self.problem.a, self.problem.b)  # it wins a tie, so that an end is returned exactly
        if trial.f < best.f or (trial.f == best.f and is_end):
            best = trial
        self.tried.add(trial.x)
        insort(self.points, trial)
        self.valley = valley = valley_of(best, self.points, self.problem)
        gap = valley.radius
        if gap > self.eps and self._is_blurred():
            gap, reason = 0.0, reason + _BLURRED
        elif gap > self.eps and self._is_level():
            gap, reason = 0.0, reason + _LEVEL
        interval = (valley.a, valley.b)
        return Move(probe.kind, reason, interval=interval, gap=gap, trial=trial, best=best, model=probe.model)

    # Ending short of ε, where values of f can say no more

    def _is_blurred(self) -> bool:
        """Both sides rise only faintly, and the parabola through them dips no lower than rounding could show."""
        best, left, right = self.valley.best, self.valley.left, self.valley.right
        if not (left and right and self._is_foot_of_wall(left) and self._is_foot_of_wall(right)):
            return False
        u, bend = vertex((left, best, right))
        return bend * (u - best.x) * (u - best.x) <= math.ulp(best.f)

    def _is_level(self) -> bool:
        valley, near = self.valley, max(self.eps, self.reach)
        if len(valley.ties) > 2 and self._is_covered():
            # A shelf may be the far tail of a dip at its left edge, as in a Morse potential. Golden section keeps
            # the left part on a tie, and finds such a dip, so this search must close in on that edge too.
            return valley.first_inside - valley.a <= near or bool(valley.left and self._is_foot_of_wall(valley.left))
        a, x, b = valley.leftmost
        return valley.is_tied and max(x - a, b - x) <= near and not self._bold_probe({})

    def _is_foot_of_wall(self, point: Point) -> bool:
        """It is only faintly higher than the best point, and f rises clearly beyond it."""
        best = self.valley.best
        beyond = [other for other in self.points if (other.x - point.x) * (point.x - best.x) > 0]
        return point.f <= best.f + _FAINT * math.ulp(best.f) < max((other.f for other in beyond), default=best.f)

    def _is_covered(self) -> bool:
        """Both ends have been tried, and no wide gap is left between them."""
        valley = self.valley
        low, high = valley.widest_gap
        return {valley.a, valley.b} <= self.tried and high - low <= max((valley.b - valley.a) / _LEVEL_GAPS, self.reach)


def _model_probe(guess: Guess, valley: Valley, reach: float) -> Probe | None:
    (u, model), best = guess, valley.best
    gain = model.at(best.x) - model.at(u)
    if abs(u - best.x) < _NEAR * reach or abs(gain) < _NO_GAIN * math.ulp(best.f):
        return _closing_probe(guess, valley, reach)
    return Probe("model", u, _MODEL, model)


def _closing_probe(guess: Guess, valley: Valley, reach: float) -> Probe | None:
    """Look for a higher point close to the best, first on the side where the model is lowest."""
    x, model = valley.best.x, guess.model
    for end in (valley.b, valley.a) if guess.u >= x else (valley.a, valley.b):
        room, step = abs(end - x), math.copysign(reach, end - x)
        while abs(step) < room and abs(model.at(x + step) - model.at(x)) < _VISIBLE * math.ulp(valley.best.f):
            step *= _WIDENING
        if abs(step) == reach and valley.a < x + step < valley.b:
            return Probe("closing", x + step, _CLOSING, model)
        if _WIDENING * abs(step) < room and abs(step) > reach:
            return Probe("closing", x + step, _CLOSING_WIDE, model)
    return None


def _golden_probe(a: float, x: float, b: float, reach: float) -> Probe:
    larger = max(a - x, b - x, key=abs)
    return Probe("golden", x + math.copysign(max(SHARE * abs(larger), reach), larger), _GOLDEN)


def _golden_steps(left: float, right: float, reach: float) -> float:
    """At most this many golden steps bring both ends within reach of the best point. No other step adds to it."""
    shorter, longer = sorted((left, right))
    return (math.log(max(longer, _GROWTH * shorter)) - math.log(reach)) / math.log(_GROWTH)


def _outcome(trial: Point, best: Point) -> Message:
    if trial.f == best.f:
        return _SAME
    return _BETTER if trial.f < best.f else _WORSE


METHOD = Method(
    name="adaptive",
    title=Message("Adaptive search"),
    summary=Message("The fewest evaluations, for an expensive f"),
    lesson=_LESSON,
    moves=moves,
    columns=TRIAL,
    options=("x0",),
    ending=Message("The search has closed in to {gap:size} on both sides of the answer, within {bound}."),
    rate=Message("superlinear"),
)
