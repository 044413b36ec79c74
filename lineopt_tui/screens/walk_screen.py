"""The layout for walking through steps: the chart, the words and the table."""

import math
from typing import Any

from lineopt_core.text.messages import Message
from lineopt_tui.terminal.grid import Area, Phrase

from .full_screen import FullScreen

_WIDE = 130  # from here on the table stands beside the chart
_LONGEST_REASON = 230  # characters, near enough: three lines of an 80-column terminal


class WalkScreen(FullScreen):
    def __init__(self, trace: Any) -> None:
        """The trace has a `problem` and its `steps`, in one variable or in several."""
        super().__init__(trace.problem)
        self.trace = trace

    @property
    def last(self) -> int:
        return len(self.trace.steps) - 1

    def words(self) -> list[Phrase]:
        raise NotImplementedError

    def paint_chart(self, area: Area) -> None:
        raise NotImplementedError

    def paint_table(self, area: Area) -> None:
        raise NotImplementedError

    def paint_beside(self, area: Area) -> None:
        self.paint_table(area)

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

    def write(self, area: Area, words: list[Phrase]) -> None:
        has_more = any(key.names == "w" for key in self.KEYS)
        area.inset().write(words, more=f" … {Message('w: more')}" if has_more else " …")

    def _paint_step(self, area: Area) -> None:
        lines = math.ceil(_LONGEST_REASON / max(area.width - 2, 1))
        chart, below = area.rows(-min(lines, max(area.height // 3, 2)))
        self.write(below, self.words())
        self.paint_chart(chart)
