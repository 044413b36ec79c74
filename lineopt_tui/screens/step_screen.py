"""A trace laid out for walking through: the chart, the words and the table."""

from lineopt_core.text.messages import Message
from lineopt_tui.figures import terminal
from lineopt_tui.figures.figure import Axis, Figure, around
from lineopt_tui.figures.steps import step_figure, window, with_trail
from lineopt_tui.terminal.grid import Area, Phrase
from lineopt_tui.widgets import panels

from .full_screen import FullScreen
from .trace import Trace

_WIDE = 130  # from here on the table stands beside the chart
_TRAIL = 60  # earlier intervals than this are far out of sight, or far under a cell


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

    def words(self) -> list[Phrase]:
        raise NotImplementedError

    def paint_table(self, area: Area) -> None:
        raise NotImplementedError

    def view(self, k: int) -> Axis:
        trace = self.trace
        return window(trace.steps, k, trace.opening, self.problem) if self.following else around(*trace.whole, 0)

    def figure(self, samples: int) -> Figure:
        return step_figure(self.problem, self.trace.steps[self.k], self.view(self.k), samples, self.order)

    def paint(self, area: Area) -> None:
        words = self.words()
        if area.width >= _WIDE and area.height >= 16:
            left, right = area.columns(area.width - min(max(area.width * 11 // 20, 76), 118), gap=1)
            self._paint_step(left, words, spare=area.height // 3, least=4)
            self.paint_beside(right)
            return
        rows = 0 if area.height < 13 else min(max(area.height * 3 // 10 + 1, 5), self.last + 3)
        lines = len(area.inset().wrapped(words))
        rows -= min(max(lines - 5, 0), max(rows - 4, 0))  # a long verdict takes rows from the table first
        top, bottom = area.rows(area.height - rows)
        self._paint_step(top, words, spare=max(top.height - 9, top.height // 3, 2), least=3 if area.width < 110 else 2)
        self.paint_table(bottom)

    def paint_beside(self, area: Area) -> None:
        self.paint_table(area)

    def _paint_step(self, area: Area, words: list[Phrase], spare: int, least: int) -> None:
        """The words get `least` lines, and up to `spare` if they need them."""
        steps, k = self.trace.steps, self.k
        chart, below = area.rows(-min(max(len(area.inset().wrapped(words)), least), max(spare, least)))
        below.inset().write(
            words, more=f" … {Message('w: more')}" if any(key.names == "w" for key in self.KEYS) else " …"
        )
        chart, strip = chart.rows(-1)
        figure = self.figure(terminal.samples(chart))
        if self.trail:
            earlier = steps[max(0, k - _TRAIL) : k] if self.following else steps[: min(k, _TRAIL)]
            figure = with_trail(figure, self.problem, earlier, self.trace.tried_before(k), self.order)
        terminal.draw(chart, figure)
        panels.overview(strip, self.trace.whole, figure.x, steps[k], steps[: min(k, 12)] if self.trail else ())
