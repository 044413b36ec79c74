"""A trace laid out for walking through: the chart, the words and the table."""

import math

from lineopt_core.text.messages import Message
from lineopt_tui.figures import terminal
from lineopt_tui.figures.figure import Axis, Figure, around
from lineopt_tui.figures.steps import step_figure, with_trail
from lineopt_tui.figures.window import window
from lineopt_tui.terminal.grid import Area, Phrase
from lineopt_tui.widgets import panels

from .full_screen import FullScreen
from .trace import Trace

_WIDE = 130  # from here on the table stands beside the chart
_TRAIL = 60  # later intervals than this are far under a cell
_LONGEST_REASON = 230  # characters, near enough: three lines of an 80-column terminal


class StepScreen(FullScreen):
    def __init__(self, trace: Trace) -> None:
        super().__init__(trace.problem)
        self.trace = trace

    @property
    def last(self) -> int:
        return len(self.trace.steps) - 1

    @property
    def order(self) -> int:
        """Of the derivative that the chart shows."""
        return 0

    @property
    def is_close(self) -> bool:
        """Whether the chart is scaled for what the step compared."""
        return self.following

    def words(self) -> list[Phrase]:
        raise NotImplementedError

    def paint_table(self, area: Area) -> None:
        raise NotImplementedError

    def view(self, k: int) -> Axis:
        trace = self.trace
        return window(trace.steps, k, trace.opening, self.problem) if self.following else around(*trace.whole, 0)

    def figure(self, chart: Area) -> Figure:
        step, known = self.trace.steps[self.k], self.trace.known_before(self.k)
        rows = chart.height if self.is_close else 0
        return step_figure(self.problem, step, self.view(self.k), terminal.samples(chart), self.order, known, rows)

    def paint(self, area: Area) -> None:
        """The parts' sizes depend on the terminal's alone, so that nothing moves between steps."""
        if area.width >= _WIDE and area.height >= 16:
            left, right = area.columns(area.width - min(max(area.width * 11 // 20, 76), 118), gap=1)
            self._paint_step(left)
            self.paint_beside(right)
            return
        top, bottom = area.rows(area.height - (0 if area.height < 13 else max(area.height * 3 // 10 + 1, 5)))
        self._paint_step(top)
        self.paint_table(bottom)

    def paint_beside(self, area: Area) -> None:
        self.paint_table(area)

    def write(self, area: Area, words: list[Phrase]) -> None:
        has_more = any(key.names == "w" for key in self.KEYS)
        area.inset().write(words, more=f" … {Message('w: more')}" if has_more else " …")

    def _paint_step(self, area: Area) -> None:
        lines = math.ceil(_LONGEST_REASON / max(area.width - 2, 1))
        chart, below = area.rows(-min(lines, max(area.height // 3, 2)))
        self.write(below, self.words())
        chart, strip = chart.rows(-1)
        figure = self.figure(chart)
        if self.trail:
            earlier = () if self.following else self.trace.steps[: min(self.k, _TRAIL)]
            figure = with_trail(figure, self.problem, earlier, self.trace.tried_before(self.k), self.order)
        terminal.draw(chart, figure)
        panels.overview(strip, self.trace.ground(self.k, figure.x[:2]), figure.x, self.trace.steps[self.k])
