"""The stepper on the user's own function, which is evaluated only on a key."""

import math
from collections.abc import Iterator
from typing import cast

from lineopt_core.coursework.forecast import outlook
from lineopt_core.functions.costly import CostlyFunction, Unpaid
from lineopt_core.search import Problem, Run, Settings
from lineopt_core.text.messages import Message, Text
from lineopt_tui.export.choices import Exportable, exportables_of_a_run
from lineopt_tui.figures.figure import Figure, Span
from lineopt_tui.terminal.grid import Area, Phrase

from .paying import Payer
from .stepper import Stepper
from .trace import LiveRun

_FOR_A_FORMULA = ("compare", "analyze", "examples", "practise")  # these would call f unasked, or lose its values


class PaidRun(LiveRun):
    """The run as far as the known values take it."""

    wanted: float | None = None  # the place that it waits for
    is_empty = False  # not even the start is paid for, and a stand-in takes its row

    def advance(self, seconds: float) -> None:
        try:
            super().advance(math.inf)
        except Unpaid as unpaid:
            self.wanted, self.is_empty = cast(float, unpaid.x), not self.steps
            if self.is_empty:
                self.add(self.so_far.steps[0])
        self.reviewed()

    @property
    def so_far(self) -> Run:
        return self.run or self.driver.interrupted()


class CostlyStepper(Stepper):
    KEYS = tuple(
        key._replace(action="needs_a_formula", meaning="", hint="") if key.action in _FOR_A_FORMULA else key
        for key in Stepper.KEYS
    )
    trace: PaidRun

    def __init__(self, problem: Problem, settings: Settings) -> None:
        assert isinstance(problem.f, CostlyFunction)
        self._payer = Payer(self, problem.f, self._paid)
        super().__init__(problem, settings)

    def _begin(self, problem: Problem, settings: Settings) -> None:
        self._payer.goal = 0
        self._replay(problem, settings)
        self.k = self.last if self.trace.wanted is not None else 0  # a run that is resumed opens where it stopped

    def _replay(self, problem: Problem, settings: Settings) -> None:
        self._show(PaidRun(problem, settings))
        self._outlook = outlook(problem, settings, self._payer.f.usual_seconds)

    def _work(self, trace: LiveRun) -> None:
        self.repaint()

    def on_mount(self) -> None:
        self.set_interval(1, self.repaint)  # for the clock; what has not changed is not sent

    def _paid(self) -> None:
        k, is_following = self.k, self.k == self.last
        self._replay(self.problem, self.trace.settings)
        self.action_select(self.last if is_following else k)
        self._go_on()

    def _go_on(self) -> None:
        if self.trace.wanted is not None and self._steps_paid < self._payer.goal:
            self._payer.pay(self.trace.wanted)

    @property
    def _steps_paid(self) -> int:
        return 0 if self.trace.is_empty else len(self.trace.steps)

    def action_move(self, by: int) -> None:
        """Only a key that is pressed on the last known step pays, and then for one step: a held key runs up no bill."""
        if by > 0 and self.k == self.last:
            self._forgive_failures()
            self._ask_for(self._steps_paid + 1)
        else:
            self._payer.goal = 0
            super().action_move(by)

    def action_end(self) -> None:
        self._forgive_failures()
        self._ask_for(math.inf)

    def _forgive_failures(self) -> None:
        if self._payer.f.breakdowns and not self._payer.is_busy:
            self._payer.f.breakdowns.clear()
            self._replay(self.problem, self.trace.settings)

    def _ask_for(self, steps: float) -> None:
        self._payer.goal = steps
        self.action_select(self.last)
        self._go_on()

    def wheel(self, by: int) -> None:
        """It turns too easily to be allowed to pay."""
        self.action_select(self.k + by)

    def action_needs_a_formula(self) -> None:
        refusal = Message("That needs a formula. To compare methods on this function, use lineopt compare.")
        self.notify(self.app.say(refusal), markup=False)

    @property
    def commands(self) -> Iterator[tuple[Text, Text, str]]:
        return (command for command in super().commands if not command[2].startswith("use_example"))

    def exportables(self) -> list[Exportable]:
        return exportables_of_a_run(self.problem, self.trace.settings, self.trace.so_far, self.k)

    @property
    def _welcome(self) -> Message:
        if self._payer.f.journal_file:
            return Message()
        return Message("With --journal FILE, the values would outlast this session.")

    def _outcome(self) -> list[Phrase]:
        news = self._payer.news(self.trace.wanted)
        if self.trace.run:
            return [(news, "key"), *super()._outcome()] if news and self.k == self.last else super()._outcome()
        return [(news, "key"), (self._outlook, "dim")]

    def figure(self, chart: Area) -> Figure:
        figure, wanted = super().figure(chart), self.trace.wanted
        if wanted is None or self.k < self.last:
            return figure
        return figure._replace(rules=[*figure.rules, Span(wanted, wanted, "key", str(Message("next")))])
