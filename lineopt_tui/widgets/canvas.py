"""The widget on which a screen paints itself. Only the cells that changed go to the terminal."""

from collections.abc import Callable
from itertools import groupby

from rich.segment import Segment
from textual.events import Click
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from lineopt_tui.terminal import colours
from lineopt_tui.terminal.grid import Area, Grid


class Canvas(Widget):
    def __init__(self, paint: Callable[[Area], None], ascii: bool) -> None:
        super().__init__()
        self._paint, self._grid, self._due = paint, Grid(0, 0, ascii), False

    def repaint(self) -> None:
        """Waits behind the keys that are queued, so that a burst of them is painted once."""
        if not self._due:
            self._due = True
            self.app.call_later(self._show_changes)

    def _show_changes(self) -> None:
        self._due, old, new = False, self._grid, self._painted()
        if (old.width, old.height) != (new.width, new.height):
            self.refresh()
            return
        for y, rows in enumerate(zip(old.chars, new.chars, old.colours, new.colours, strict=True)):
            if rows[0] != rows[1] or rows[2] != rows[3]:
                last = max(x for x, cell in enumerate(zip(*rows, strict=True)) if cell[::2] != cell[1::2])
                self.refresh(Region(0, y, last + 1, 1))  # Textual sends a line from its start in any case

    def _painted(self) -> Grid:
        self._grid = grid = Grid(*self.size, self._grid.ascii)
        self._paint(Area(grid, 0, 0, *self.size))
        return grid

    def render_line(self, y: int) -> Strip:
        grid = self._grid if (self._grid.width, self._grid.height) == self.size else self._painted()
        if y >= grid.height:
            return Strip.blank(grid.width)
        look = self.app.current_theme.dark, self.app.has_class("sixteen-colours")
        chars, x = "".join(grid.chars[y]), 0
        segments: list[Segment] = []
        style = colours.style("text", *look)
        for colour, cells in groupby(grid.colours[y]):
            text = chars[x : (x := x + len(list(cells)))]
            own = colours.style(colour, *look)
            style = style if text.isspace() and own.bgcolor == style.bgcolor else own  # blanks need no colour
            segments.append(Segment(text, style))
        return Strip(segments, grid.width).simplify()

    async def on_click(self, click: Click) -> None:
        for area, action in self._grid.targets:
            if Region(area.left, area.top, area.width, area.height).contains(click.x, click.y):
                await self.screen.run_action(action)
                return
