"""The chart of a step in one variable."""

from lineopt_core.search import Problem
from lineopt_tui.figures import terminal
from lineopt_tui.figures.figure import Axis, Figure, around
from lineopt_tui.figures.steps import step_figure, with_trail
from lineopt_tui.figures.window import window
from lineopt_tui.terminal.grid import Area
from lineopt_tui.widgets import panels

from .trace import Trace
from .walk_screen import WalkScreen

_TRAIL = 60  # later intervals than this are far under a cell


class StepScreen(WalkScreen):
    problem: Problem
    trace: Trace

    @property
    def order(self) -> int:
        """Of the derivative that the chart shows."""
        return 0

    @property
    def is_close(self) -> bool:
        """Whether the chart is scaled for what the step compared."""
        return self.following

    def view(self, k: int) -> Axis:
        trace = self.trace
        return window(trace.steps, k, trace.opening, self.problem) if self.following else around(*trace.whole, 0)

    def figure(self, chart: Area) -> Figure:
        step, known = self.trace.steps[self.k], self.trace.known_before(self.k)
        rows = chart.height if self.is_close else 0
        return step_figure(self.problem, step, self.view(self.k), terminal.samples(chart), self.order, known, rows)

    def paint_chart(self, area: Area) -> None:
        chart, strip = area.rows(-1)
        figure = self.figure(chart)
        if self.trail:
            earlier = () if self.following else self.trace.steps[: min(self.k, _TRAIL)]
            figure = with_trail(figure, self.problem, earlier, self.trace.tried_before(self.k), self.order)
        terminal.draw(chart, figure)
        panels.overview(strip, self.trace.ground(self.k, figure.x[:2]), figure.x, self.trace.steps[self.k])
