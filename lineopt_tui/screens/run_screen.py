"""A method's run laid out for walking through: its lesson, its answer and its table."""

from lineopt_core.documents.statement import Statement
from lineopt_core.documents.summary import options_in_words
from lineopt_core.search import Method
from lineopt_core.text.messages import Message, Text
from lineopt_tui.figures.figure import Axis, Figure, around
from lineopt_tui.figures.steps import step_figure
from lineopt_tui.terminal.grid import Area
from lineopt_tui.widgets import panels
from lineopt_tui.widgets.steps_table import StepsTable

from .step_screen import StepScreen
from .trace import LiveRun

_LEGEND = Message(
    "On the chart: ● a probe, ◆ the new point, ○ a point of the model, ★ the answer, ░ the part just dropped. "
    "The trail is the earlier points (•) and intervals (├┄┤). The strip below places it all in [A, B]."
)


class RunScreen(StepScreen):
    trace: LiveRun

    @property
    def method(self) -> Method:
        return self.trace.settings.method

    @property
    def statement(self) -> Statement:
        return Statement(self.problem, self.trace.settings.options)

    @property
    def order(self) -> int:
        return self.method.draws

    @property
    def lesson(self) -> tuple[Text, list[Text]]:
        return self.method.title, [*self.method.lesson, _LEGEND]

    def view(self, k: int) -> Axis:
        is_global = self.method.coarse and self.problem.bounded
        return around(*self.trace.whole, 0) if is_global else super().view(k)

    def figure(self, samples: int) -> Figure:
        run = self.trace.run
        answer = run.x if run and self.k == self.last and not run.status.failed else None
        return step_figure(self.problem, self.trace.steps[self.k], self.view(self.k), samples, self.order, answer)

    def paint_steps(self, area: Area, count: int, aside: Text) -> None:
        """The table of the first `count` steps."""
        top, body = area.rows(1)
        panels.rule(top, self.method.title, options_in_words(self.problem, self.trace.settings), aside)
        shown = panels.page(self.k, count, body.height - 1)
        StepsTable(self.problem, self.trace.settings, self.trace.steps).paint(body, shown, self.k)
