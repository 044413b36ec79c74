"""A trace laid out for walking through: the chart, the words and the table."""

from collections.abc import Sequence

from lineopt_core.documents.run import readable
from lineopt_core.documents.summary import settings
from lineopt_tui.figures import terminal
from lineopt_tui.figures.figure import Axis, Figure, around
from lineopt_tui.figures.steps import step_figure, window, with_trail
from lineopt_tui.terminal.grid import Area, Phrase
from lineopt_tui.widgets import panels

from .full_screen import FullScreen
from .live_run import LiveRun

_WIDE = 130  # from here on the table stands beside the chart
_TRAIL = 60  # earlier intervals than this are far out of sight, or far under a cell


class StepScreen(FullScreen):
    def __init__(self, trace: LiveRun) -> None:
        super().__init__(trace.problem)
        self.trace = trace

    @property
    def last(self) -> int:
        return len(self.trace.steps) - 1

    @property
    def lesson(self) -> tuple[str, list[str]]:
        legend = (
            "On the chart: ● a probe, ◆ the new point, ○ a point of the model, ★ the answer, ░ the part just dropped. "
            "The trail is the earlier points (•) and intervals (├┄┤). The strip below places it all in [A, B]."
        )
        return self.problem.method.title, [*self.problem.method.lesson, legend]

    def words(self) -> list[Phrase]:
        raise NotImplementedError

    def view(self, k: int) -> Axis:
        if self.following and not (self.problem.method.coarse and self.problem.bounded):
            return window(self.trace.steps, k, self.trace.whole, self.problem)
        return around(*self.trace.whole, 0)

    def figure(self, samples: int) -> Figure:
        run = self.trace.run
        answer = run.x if run and self.k == self.last and not run.status.failed else None
        return step_figure(self.problem, self.trace.steps[self.k], self.view(self.k), samples, answer)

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
        below.inset().write(words, more=" … w: more" if any(key.names == "w" for key in self.KEYS) else " …")
        chart, strip = chart.rows(-1)
        figure = self.figure(terminal.samples(chart))
        if self.trail:
            earlier = steps[max(0, k - _TRAIL) : k] if self.following else steps[: min(k, _TRAIL)]
            figure = with_trail(figure, self.problem, earlier, self.trace.tried_before(k))
        terminal.draw(chart, figure)
        panels.overview(strip, self.trace.whole, figure.x, steps[k], steps[: min(k, 12)] if self.trail else ())

    def paint_table(self, area: Area, count: int | None = None, aside: str = "") -> None:
        """Of the first `count` steps."""
        top, body = area.rows(1)
        panels.rule(top, self.problem.method.title, settings(self.problem), aside)
        shown = panels.page(self.k, count or self.last + 1, body.height - 1)
        steps = self.trace.steps[shown.start : shown.stop]
        table = readable(
            self.problem,
            steps,
            self._accuracy([step.length for step in steps]),
            len(self.trace.kinds) > 1,
        )
        table = table._replace(telling=(self.k - shown.start) // 6 * 6 + 6)  # later values would crowd these out
        panels.table(body, table, shown, self.k, lambda index, _: "rung" if index > self.k else "text")

    def _accuracy(self, lengths: Sequence[float | None]) -> float | None:
        """Early rows need fewer digits than eps will."""
        eps, shortest = self.trace.driver.searched.accuracy, min(filter(None, lengths), default=None)
        return max(min(shortest / 100, 1e-3), eps or 0) if shortest else min(eps or 1e-6, 1e-2)
