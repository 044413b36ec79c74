"""Character cells to draw in. All text is put as text, so nothing in it can be taken for markup."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from lineopt_core.text.messages import Text
from lineopt_core.text.wrapping import wrap

from .glyphs import in_ascii, in_unicode

Phrase = tuple[Text, str]  # a text and its colour


@dataclass
class Grid:
    width: int
    height: int
    ascii: bool
    targets: list[tuple[Area, str]] = field(default_factory=list)  # the action of a click

    def __post_init__(self) -> None:
        self.chars = [[" "] * self.width for _ in range(self.height)]
        self.colours = [["text"] * self.width for _ in range(self.height)]
        self.renaming: Callable[[str], str] = str  # of the symbols in all that is put from now on


class Area:
    """A rectangle of a grid. What does not fit in it is cut off."""

    def __init__(self, grid: Grid, left: int, top: int, width: int, height: int) -> None:
        self.grid, self.left, self.top, self.width, self.height = grid, left, top, max(width, 0), max(height, 0)
        self.ascii = grid.ascii

    def say(self, text: Text) -> str:
        """In the characters that this terminal has."""
        return in_ascii(str(text)) if self.ascii else in_unicode(self.grid.renaming(str(text)))

    def part(self, x: int, y: int, width: int, height: int) -> Area:
        return Area(self.grid, self.left + x, self.top + y, min(width, self.width - x), min(height, self.height - y))

    def rows(self, count: int) -> tuple[Area, Area]:
        """Split after so many rows; a negative count is from the bottom."""
        count = max(0, self.height + count) if count < 0 else count
        return self.part(0, 0, self.width, count), self.part(0, count, self.width, self.height)

    def columns(self, count: int, gap: int = 0) -> tuple[Area, Area]:
        return self.part(0, 0, count, self.height), self.part(count + gap, 0, self.width, self.height)

    def inset(self) -> Area:
        return self.part(1, 0, self.width - 2, self.height)

    def at(self, x: int, y: int) -> str:
        return self.grid.chars[self.top + y][self.left + x]

    def set(self, x: int, y: int, char: str, colour: str) -> None:
        if 0 <= x < self.width and 0 <= y < self.height:
            self.grid.chars[self.top + y][self.left + x] = char
            self.grid.colours[self.top + y][self.left + x] = colour

    def put(self, x: int, y: int, text: Text, colour: str = "text") -> int:
        """Returns the column after the text."""
        text = self.say(text)[max(-x, 0) : max(self.width - x, 0)]
        x = max(x, 0)
        if text and 0 <= y < self.height:
            cells = slice(self.left + x, self.left + x + len(text))
            self.grid.chars[self.top + y][cells] = text
            self.grid.colours[self.top + y][cells] = [colour] * len(text)
        return x + len(text)

    def fill(self, char: str, colour: str) -> None:
        cells = slice(self.left, self.left + self.width)
        for y in range(self.top, self.top + self.height):
            self.grid.chars[y][cells], self.grid.colours[y][cells] = [char] * self.width, [colour] * self.width

    def tint(self, colour: str) -> None:
        """Lay a colour over what is there."""
        cells = slice(self.left, self.left + self.width)
        for row in self.grid.colours[self.top : self.top + self.height]:
            row[cells] = [f"{under} {colour}" for under in row[cells]]

    def recolour(self, old: str, new: str) -> None:
        cells = slice(self.left, self.left + self.width)
        for row in self.grid.colours[self.top : self.top + self.height]:
            row[cells] = [new if colour == old else colour for colour in row[cells]]

    def shortened(self, text: Text, width: int) -> str:
        text, dots = self.say(text), self.say("…")
        return text if len(text) <= width else text[: max(width - len(dots), 0)].rstrip() + dots

    def wrapped(self, paragraphs: Iterable[Phrase]) -> list[tuple[str, str]]:
        return [(line, colour) for text, colour in paragraphs for line in wrap(self.say(text), self.width)]

    def write(self, paragraphs: Iterable[Phrase], more: Text = "…") -> None:
        """`more` ends the last line if some do not fit."""
        lines = self.wrapped(paragraphs)
        for y, (line, colour) in enumerate(lines[: self.height]):
            if y == self.height - 1 < len(lines) - 1:
                line = textwrap.shorten(line + " " + "-" * self.width, max(self.width, 16), placeholder=self.say(more))
            self.put(0, y, line, colour)

    def clickable(self, action: str) -> None:
        self.grid.targets.append((self, action))
