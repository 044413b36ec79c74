"""The home screen: one run, and the way to everything else."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar

from lineopt_core.coursework.comparison import Entry
from lineopt_core.coursework.convergence import Count, progress
from lineopt_core.errors import InputError
from lineopt_core.inputs.settings import checked, settings_for
from lineopt_core.methods import METHODS
from lineopt_core.search import Problem, Settings
from lineopt_core.text.messages import Message, Text
from lineopt_tui.figures import terminal
from lineopt_tui.figures.comparison import convergence_figure
from lineopt_tui.figures.figure import Figure, Mark
from lineopt_tui.terminal.grid import Area, Phrase
from lineopt_tui.terminal.keys import AT_HOME, COPY, EXPORT, STEPPING, TRAIL, ZOOM, Key
from lineopt_tui.widgets import panels

from .live_screen import EDIT, EXAMPLE, VERDICT, LiveScreen
from .run_screen import RunScreen
from .trace import LiveRun

if TYPE_CHECKING:
    from lineopt_tui.export.choices import Exportable

_METHOD = Key("m", "method", Message("Choose a method"), Message("method"))


@lru_cache(maxsize=1)
def _convergence(trace: LiveRun) -> tuple[Figure, dict[int, float]]:
    """Of a run that is over: its chart, and the height of each step on that."""
    assert trace.run
    entry = Entry(trace.settings.method, None, trace.run.reason, trace.run, trace.review)
    return convergence_figure([entry], Count.ITERATIONS), progress(trace.run.steps, entry.target).values


class Stepper(LiveScreen, RunScreen):
    KEYS: ClassVar[Sequence[Key]] = (
        *STEPPING,
        _METHOD,
        EDIT,
        Key("c", "compare", Message("Compare methods"), Message("compare")),
        EXPORT,
        COPY,
        Key("a", "analyze", Message("Analyze the function"), Message("analyze")),
        EXAMPLE,
        Key("g", "practise", Message("Practise by guessing each step"), Message("practise")),
        ZOOM,
        TRAIL,
        VERDICT,
        *AT_HOME,
    )

    trace: LiveRun
    welcome = Message("Press a to analyze f, x for examples, g to practise.")

    def trace_of(self, problem: Problem, settings: Settings) -> LiveRun:
        return LiveRun(problem, settings)

    @property
    def commands(self) -> Iterator[tuple[Text, Text, str]]:
        yield from super().commands
        for name, method in METHODS.items() if _METHOD in self.KEYS else ():
            yield Message("Method: {name}", name=name), method.title, f"use_method('{name}')"

    def paint_rows(self, area: Area, warning: Phrase | None) -> None:
        self.paint_steps(area, self.last + 1, warning or (self._theory(), "dim"))

    def _theory(self) -> Text:
        plan, rate = self.trace.plan if self.trace.run else [], self.method.rate
        done = self.k - self.trace.driver.stage.first_row
        if len(plan) > 1 and plan[-1] and done >= 0:
            at, left = min(max(done, 1), len(plan) - 1), max(len(plan) - 1 - done, 0)
            rate = Message("ratio {ratio}, {left:step|steps} left", ratio=f"{plan[at - 1] / plan[at]:.3f}", left=left)
        return Message("theory: {rate}", rate=rate) if rate else ""

    def paint_convergence(self, area: Area) -> None:
        if not (self.trace.run and self.trace.review):
            return
        (figure, values), (top, chart) = _convergence(self.trace), area.rows(1)
        scale = Message("{measure}, on a log scale", measure=figure.y.label)
        panels.rule(top, Message("Convergence"), scale, Message("theory in grey") if self.trace.plan else "")
        marks = [Mark(self.k, math.log10(values[self.k]), "probe", "●")] if self.k in values else []
        curves = [curve if curve.dashed else curve._replace(colour="curve") for curve in figure.curves]
        terminal.draw(chart.inset(), figure._replace(marks=marks, curves=curves, y=figure.y._replace(label="")))

    # The other screens are imported when they are first opened, which keeps them off the way to the first chart.

    async def action_edit(self, draft: tuple[Problem, Settings] | None = None) -> None:
        from lineopt_tui.dialogs.editor import Editor

        await self.app.push_screen(Editor(*draft or (self.problem, self.trace.settings)), self.open)

    async def action_method(self) -> None:
        from lineopt_tui.dialogs.picker import method_picker

        await self.app.push_screen(method_picker(self.method), self.action_use_method)

    async def action_use_method(self, name: str | None) -> None:
        if name:
            await self._use_settings(settings_for(self.problem, METHODS[name], self.trace.settings.options))

    async def _use_settings(self, settings: Settings | None) -> None:
        if settings:
            await self._propose(self.problem, settings)

    async def _use_stretch(self, problem: Problem | None) -> None:
        if problem:
            options = self.trace.settings.options
            x0 = options.x0 if options.x0 is not None and problem.contains(options.x0) else None
            await self._propose(problem, settings_for(problem, self.method, options._replace(x0=x0)))

    async def _propose(self, problem: Problem, settings: Settings) -> None:
        try:
            self.open((problem, checked(problem, settings)))
        except InputError:  # the editor says why, and has the cure at hand
            await self.action_edit((problem, settings))

    def exportables(self) -> list["Exportable"]:
        from lineopt_tui.export.choices import exportables_of_a_run

        return exportables_of_a_run(self.problem, self.trace.settings, self.trace.so_far, self.k)

    async def action_compare(self) -> None:
        from .compare import Compare

        await self.app.push_screen(Compare(self.problem, self.trace.settings, self.trace.whole), self._use_settings)

    async def action_analyze(self) -> None:
        from .analysis import Analysis

        low, high = (self.problem.a, self.problem.b) if self.problem.bounded else self.trace.whole
        await self.app.push_screen(Analysis(self.problem._replace(a=low, b=high)), self._use_stretch)

    async def action_practise(self) -> None:
        from .practice import Practice

        await self.app.push_screen(Practice(self.trace, self.k if self.k < self.last else 0), self._resume)

    def _resume(self, k: int | None) -> None:
        self.action_select(k or 0)
