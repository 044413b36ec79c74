"""The home screen: one run, and the way to everything else."""

import math
from collections.abc import Iterator

from lineopt_core.analysis.review import DOUBTS, Review, review
from lineopt_core.coursework.comparison import Entry
from lineopt_core.coursework.convergence import descent, planned
from lineopt_core.documents.summary import answer, definition, domain, ending, verdict
from lineopt_core.errors import InputError
from lineopt_core.inputs.examples import EXAMPLES
from lineopt_core.inputs.settings import checked, with_method
from lineopt_core.methods import METHODS
from lineopt_core.search.problem import Problem
from lineopt_core.text.numerals import counted
from lineopt_tui.figures import terminal
from lineopt_tui.figures.comparison import descent_figure
from lineopt_tui.figures.figure import Figure, Mark
from lineopt_tui.terminal.grid import Area, Phrase
from lineopt_tui.terminal.keys import AT_HOME, EXPORT, STEPPING, TRAIL, ZOOM, Key
from lineopt_tui.widgets import panels

from .live_run import LiveRun
from .step_screen import StepScreen

_WELCOME = "Press a to analyze f, x for examples, g to practise."
_SLICE = 0.01  # seconds of solving between two looks at the keyboard


class Stepper(StepScreen):
    KEYS = (
        *STEPPING,
        Key("m", "method", "Choose a method", "method"),
        Key("f", "edit", "Edit the function, interval and options", "function"),
        Key("c", "compare", "Compare methods", "compare"),
        EXPORT,
        Key("a", "analyze", "Analyze the function", "analyze"),
        Key("x", "examples", "Open an example", "examples"),
        Key("g", "practise", "Practise by guessing each step", "practise"),
        ZOOM,
        TRAIL,
        Key("w", "verdict", "This step, the answer and the warnings in full"),
        *AT_HOME,
    )

    def __init__(self, problem: Problem) -> None:
        super().__init__(LiveRun(problem))
        self._begin(self.trace)

    def on_mount(self) -> None:
        self.call_after_refresh(self._work, self.trace)

    def open(self, problem: Problem | None) -> None:
        if problem:
            self.abandon()
            self._begin(LiveRun(problem))
            self._work(self.trace)

    def _begin(self, trace: LiveRun) -> None:
        self.problem, self.trace, self.k, self._to_the_end = trace.problem, trace, 0, False
        self._plan: list[float] = []
        self._descent: Figure | None = None
        trace.advance(2 * _SLICE)

    def _work(self, trace: LiveRun) -> None:
        if trace is not self.trace:
            return
        self._to_the_end &= self.k == self.last
        trace.advance(_SLICE)
        self.action_select(self.last if self._to_the_end else self.k)
        if run := trace.run:
            self._plan = planned(run.searched, run.iterations - run.bracketed_at)
            self.in_background(lambda: [review(run)], self._reviewed)
        else:
            self.set_timer(_SLICE / 2, lambda: self._work(trace))

    def _reviewed(self, found: Review) -> None:
        self.trace.review = found

    def action_end(self) -> None:
        super().action_end()
        self._to_the_end = True

    @property
    def status(self) -> str:
        return super().status + ("" if self.trace.run else "…")

    @property
    def commands(self) -> Iterator[tuple[str, str, str]]:
        yield from super().commands
        yield from ((f"Method: {m.name}", m.title, f"use_method('{m.name}')") for m in METHODS.values())
        yield from ((f"Example: {name}", one.lesson, f"use_example('{name}')") for name, one in EXAMPLES.items())

    def words(self) -> list[Phrase]:
        run, found = self.trace.run, self.trace.review
        step, warnings = (self.trace.steps[self.k].explanation, "text"), found.warnings if found else ()
        if not run or self.k < self.last:
            if about_f := [code for code, _ in warnings if code not in DOUBTS]:
                return [step, (f"! Warning: {', '.join(about_f)}. Press w to read why.", "warning")]
            return [step] if self.k else [step, (_WELCOME, "dim")]
        notes = [(f"! {code}: {message}", "warning") for code, message in warnings]
        if run.status.failed:
            return [(ending(run), "error"), (answer(run, found), "text"), *notes]
        colour = "strong" if not found or any(code in (*DOUBTS, "undefined") for code, _ in warnings) else "good"
        outcome = answer(run, found) + ("" if found else " Checking it…"), colour
        return [outcome, *notes[:1], (ending(run), "dim"), *notes[1:], step]

    def paint_table(self, area: Area, count: int | None = None, aside: str = "") -> None:
        plan, rate = self._plan, self.problem.method.rate
        done = self.k - (self.trace.run.bracketed_at if self.trace.run else 0)
        if len(plan) > 1 and plan[-1] and done >= 0:
            at = min(max(done, 1), len(plan) - 1)
            rate = f"ratio {plan[at - 1] / plan[at]:.3f}, {counted(max(len(plan) - 1 - done, 0), 'step')} left"
        super().paint_table(area, aside=rate and f"theory: {rate}")

    def paint_beside(self, area: Area) -> None:
        run, found = self.trace.run, self.trace.review
        if area.height < 26 or self.last < 2:
            return self.paint_table(area)
        above, below = area.rows(min(self.last + 4, area.height - max(12, area.height // 3)))
        self.paint_table(above)
        if not (run and found):
            return None
        if not self._descent:
            self._descent = descent_figure([Entry(run.problem.method, None, run, found, "")], "iterations")
        figure, (top, chart) = self._descent, below.rows(1)
        panels.rule(top, "Descent", f"{figure.y.label}, on a log scale", "theory in grey" if self._plan else "")
        step = run.steps[self.k]
        _, values = descent([step, step], found.reached.x if found.reached and figure.y.label == "error" else None)
        marks = [Mark(self.k, math.log10(value), "probe", "●") for _, value in values[:1]]
        curves = [curve if curve.dashed else curve._replace(colour="curve") for curve in figure.curves]
        terminal.draw(chart.inset(), figure._replace(marks=marks, curves=curves, y=figure.y._replace(label="")))
        return None

    # The other screens are imported when they are first opened, which keeps them off the way to the first chart.

    async def action_edit(self, draft: Problem | None = None) -> None:
        from lineopt_tui.dialogs.editor import Editor

        await self.app.push_screen(Editor(draft or self.problem), self.open)

    async def action_method(self) -> None:
        from lineopt_tui.dialogs.picker import method_picker

        await self.app.push_screen(method_picker(self.problem.method), self.action_use_method)

    async def action_use_method(self, name: str | None) -> None:
        if name:
            await self._propose(with_method(self.problem, METHODS[name]))

    async def _propose(self, problem: Problem | None) -> None:
        try:
            self.open(problem and checked(problem))
        except InputError:  # the editor says why, and has the cure at hand
            await self.action_edit(problem)

    async def action_examples(self) -> None:
        from lineopt_tui.dialogs.picker import example_picker

        await self.app.push_screen(example_picker(), self.action_use_example)

    def action_use_example(self, name: str | None) -> None:
        if name:
            self.open(EXAMPLES[name].problem())

    async def action_export(self) -> None:
        from lineopt_tui.dialogs.export import Export
        from lineopt_tui.export.choices import run_offers

        await self.app.push_screen(Export(run_offers(self.trace, self.k)))

    async def action_verdict(self) -> None:
        from lineopt_tui.dialogs.text_page import TextPage

        trace = self.trace
        paragraphs = [f"{definition(self.problem)}  {domain(self.problem)}", trace.steps[self.k].explanation]
        paragraphs += verdict(trace.run, trace.review) if trace.run else ["The run is still going."]
        await self.app.push_screen(TextPage(f"Step {self.k}, and the outcome", paragraphs))

    async def action_compare(self) -> None:
        from .compare import Compare

        await self.app.push_screen(Compare(self.problem, self.trace.whole), self._propose)

    async def action_analyze(self) -> None:
        from .analysis import Analysis

        low, high = (self.problem.a, self.problem.b) if self.problem.bounded else self.trace.whole
        await self.app.push_screen(Analysis(self.problem._replace(a=low, b=high)), self._propose)

    async def action_practise(self) -> None:
        from .practice import Practice

        await self.app.push_screen(Practice(self.trace, self.k if self.k < self.last else 0), self._resume)

    def _resume(self, k: int | None) -> None:
        self.action_select(k or 0)
