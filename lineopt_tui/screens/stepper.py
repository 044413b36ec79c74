"""The home screen: one run, and the way to everything else."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, ClassVar

from lineopt_core.analysis.review import DOUBTS
from lineopt_core.coursework.comparison import Entry
from lineopt_core.coursework.convergence import Count, planned, progress
from lineopt_core.documents.summary import answer, ending, verdict
from lineopt_core.errors import InputError
from lineopt_core.inputs.examples import EXAMPLES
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

from .run_screen import RunScreen
from .trace import LiveRun

if TYPE_CHECKING:
    from lineopt_tui.export.choices import Exportable

_PROOF_COLOURS = {"proved": "interval", "tied": "interval", "refuted": "error", "unknown": "dim"}
_TALL = 20  # rows: from here on the table has room for the outcome at its foot
_FOOT = 6  # lines of a usual outcome
_SLICE = 0.01  # seconds of solving between two looks at the keyboard


class Stepper(RunScreen):
    KEYS: ClassVar[Sequence[Key]] = (
        *STEPPING,
        Key("m", "method", Message("Choose a method"), Message("method")),
        Key("f", "edit", Message("Edit the function, interval and options"), Message("function")),
        Key("c", "compare", Message("Compare methods"), Message("compare")),
        EXPORT,
        COPY,
        Key("a", "analyze", Message("Analyze the function"), Message("analyze")),
        Key("x", "examples", Message("Open an example"), Message("examples")),
        Key("g", "practise", Message("Practise by guessing each step"), Message("practise")),
        ZOOM,
        TRAIL,
        Key("w", "verdict", Message("This step, the answer and the warnings in full")),
        *AT_HOME,
    )

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(LiveRun(problem, settings))
        self._begin(problem, settings)

    def on_mount(self) -> None:
        self.call_after_refresh(self._work, self.trace)

    def open(self, search: tuple[Problem, Settings] | None) -> None:
        if search:
            self.abandon()
            self._begin(*search)
            self._work(self.trace)

    def _begin(self, problem: Problem, settings: Settings) -> None:
        self._show(LiveRun(problem, settings))
        self.k, self._to_the_end = 0, False

    def _show(self, trace: LiveRun) -> None:
        self.problem, self.trace = trace.problem, trace
        self._plan: list[float] = []
        self._convergence: tuple[Figure, dict[int, float]] | None = None
        trace.advance(2 * _SLICE)

    def _work(self, trace: LiveRun) -> None:
        if trace is not self.trace:
            return
        self._to_the_end &= self.k == self.last
        trace.advance(_SLICE)
        self.action_select(self.last if self._to_the_end else self.k)
        if run := trace.run:
            self._plan = planned(run)
            self.in_background(lambda: [trace.reviewed()], lambda _: None)
        else:
            self.set_timer(_SLICE / 2, lambda: self._work(trace))

    def action_end(self) -> None:
        super().action_end()
        self._to_the_end = True

    @property
    def status(self) -> Text:
        return super().status if self.trace.run else f"{super().status}…"

    @property
    def commands(self) -> Iterator[tuple[Text, Text, str]]:
        yield from super().commands
        for name, method in METHODS.items():
            yield Message("Method: {name}", name=name), method.title, f"use_method('{name}')"
        for name, example in EXAMPLES.items():
            yield Message("Example: {name}", name=name), example.lesson, f"use_example('{name}')"

    @property
    def _welcome(self) -> Message:
        return Message("Press a to analyze f, x for examples, g to practise.")

    def words(self) -> list[Phrase]:
        run, sentence = self.trace.run, self.trace.steps[self.k].explanation
        outcome = self._outcome() if self.size.height < _TALL else []
        step = sentence, "error" if run and self.k == self.last and str(run.reason) == sentence else "text"
        is_fresh = not self.k and (self.last or not run)
        return [*outcome, step, (self._welcome, "dim")] if is_fresh else [*outcome, step]

    def _outcome(self) -> list[Phrase]:
        """Of the run, on its last step. What matters most comes first, since the rest may not fit."""
        run, found = self.trace.run, self.trace.review
        if not run or self.k < self.last:
            return []
        warnings = found.warnings if found else ()
        notes = [(f"! {code}: {message}", "warning") for code, message in warnings]
        shade = _PROOF_COLOURS[found.proof.verdict] if found and found.proof else "dim"
        proof = [(found.last_word, shade)] if found and found.last_word else []
        if run.status.failed:
            return [(answer(run, found), "error"), *notes, (ending(run), "dim"), *proof]
        colour = "strong" if not found or any(code in (*DOUBTS, "undefined") for code, _ in warnings) else "good"
        outcome = answer(run, found) if found else answer(run, found) + Message("Checking it…"), colour
        return [outcome, *proof, *notes[:1], (ending(run), "dim"), *notes[1:]]

    def _aside(self) -> Phrase:
        """Beside the table's title: a warning about f, or else what theory expects."""
        found, plan, rate = self.trace.review, self._plan, self.method.rate
        if about_f := [
            code for code, _ in (found.warnings if found else ()) if code not in DOUBTS or not self.trace.run
        ]:
            return Message("! {codes}: press w", codes=", ".join(about_f[:2])), "warning"
        done = self.k - self.trace.driver.stage.first_row
        if len(plan) > 1 and plan[-1] and done >= 0:
            at, left = min(max(done, 1), len(plan) - 1), max(len(plan) - 1 - done, 0)
            rate = Message("ratio {ratio}, {left:step|steps} left", ratio=f"{plan[at - 1] / plan[at]:.3f}", left=left)
        return Message("theory: {rate}", rate=rate) if rate else "", "dim"

    def paint_table(self, area: Area) -> None:
        """The outcome is the table's foot, so it takes no room from the chart."""
        outcome = self._outcome() if self.size.height >= _TALL else []
        lines = min(len(area.inset().wrapped(outcome)), area.height - 3)
        table, foot = area.rows(min(area.height - lines, self.last + 3))
        self.paint_steps(table, self.last + 1, self._aside())
        self.write(foot, outcome)

    def paint_beside(self, area: Area) -> None:
        run, found = self.trace.run, self.trace.review
        if area.height < 26 or self.last < 2:
            return self.paint_table(area)
        above, below = area.rows(min(self.last + 4 + _FOOT, area.height - max(12, area.height // 3)))
        self.paint_table(above)
        if not (run and found):
            return None
        if not self._convergence:
            entry = Entry(self.method, None, run.reason, run, found)
            self._convergence = convergence_figure([entry], Count.ITERATIONS), progress(run.steps, entry.target).values
        (figure, values), (top, chart) = self._convergence, below.rows(1)
        scale = Message("{measure}, on a log scale", measure=figure.y.label)
        panels.rule(top, Message("Convergence"), scale, Message("theory in grey") if self._plan else "")
        marks = [Mark(self.k, math.log10(values[self.k]), "probe", "●")] if self.k in values else []
        curves = [curve if curve.dashed else curve._replace(colour="curve") for curve in figure.curves]
        terminal.draw(chart.inset(), figure._replace(marks=marks, curves=curves, y=figure.y._replace(label="")))
        return None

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

    async def action_examples(self) -> None:
        from lineopt_tui.dialogs.picker import example_picker

        await self.app.push_screen(example_picker(), self.action_use_example)

    def action_use_example(self, name: str | None) -> None:
        if name:
            self.open(EXAMPLES[name].read())

    def exportables(self) -> list["Exportable"]:
        from lineopt_tui.export.choices import exportables_of_a_run

        return exportables_of_a_run(self.problem, self.trace.settings, self.trace.run, self.k)

    async def action_verdict(self) -> None:
        from lineopt_tui.dialogs.text_page import TextPage

        trace = self.trace
        paragraphs: list[Text] = [str(self.statement), trace.steps[self.k].reason]
        paragraphs += verdict(trace.so_far, trace.review) if trace.so_far else [Message("The run is still going.")]
        await self.app.push_screen(TextPage(Message("Step {k}, and the outcome", k=str(self.k)), paragraphs))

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
