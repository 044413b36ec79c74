"""Only the cells that changed go to the terminal. Textual sends a changed line from its start."""

import re
from functools import cache
from itertools import groupby

from rich.cells import cell_len

from .styles import RUN, attributes

Cell = tuple[str, str]  # a character and its style

_LINE = re.compile(rf"\x1b\[(\d+);(\d+)H((?:{RUN.pattern})+)")
# Moves, and the brackets of one update: they draw nothing.
_HARMLESS = re.compile(r"\x1b\[\d+;\d+H|\x1b\[\?2026[hl]|\n")
_WORTH_A_JUMP = 5  # unchanged cells: fewer take no more bytes than the code that would skip them


class Changes:
    """It remembers what the terminal shows. When in doubt it forgets, and then everything is sent."""

    def __init__(self) -> None:
        self._shown: dict[int, dict[int, Cell]] = {}  # by row and column

    def of(self, data: str) -> str:
        if _HARMLESS.sub("", _LINE.sub("", data)):  # such as a switch to the shell's screen, or back
            self._shown = {}
            return data
        if _is_whole(data):
            self._shown = {}
        return _LINE.sub(self._changed, data)

    def _changed(self, line: re.Match[str]) -> str:
        row, first, runs = int(line[1]), int(line[2]), RUN.findall(line[3])
        cells = [(char, style) for style, text in runs for char in text]
        if cell_len("".join(text for _, text in runs)) != len(cells):  # a wide character, in something typed
            self._shown.pop(row, None)
            return line[0]
        shown = self._shown.setdefault(row, {})
        spans: list[range] = []
        for index, cell in enumerate(cells):
            if not _looks_the_same(cell, shown.get(first + index)):
                is_near = spans and index - spans[-1].stop < _WORTH_A_JUMP
                spans.append(range(spans.pop().start if is_near else index, index + 1))
            shown[first + index] = cell
        parts = [f"\x1b[{row};{first + span.start}H{_written(cells[span.start : span.stop])}" for span in spans]
        return "".join(parts) or f"\x1b[{row}H"  # the move stays, or a line feed after it could scroll the screen


def _is_whole(data: str) -> bool:
    """A whole screen, as after a resize, when the terminal may have cleared, rewrapped or scrolled its lines."""
    lines = _LINE.findall(data)
    rows = [(int(row), column) for row, column, *_ in lines]
    if len(rows) < 2 or rows != [(row, "1") for row in range(1, len(rows) + 1)]:
        return False
    return len({cell_len(RUN.sub(r"\2", runs)) for _, _, runs, *_ in lines}) == 1


def _looks_the_same(new: Cell, old: Cell | None) -> bool:
    if new == old:
        return True
    return old is not None and new[0] == old[0] == " " and _behind(new[1]) == _behind(old[1])


@cache
def _behind(style: str) -> dict[str, str]:
    """What shows of a style on a blank: not its colour or its weight, unless it is reversed or underlined."""
    found = attributes(style)
    return {"background": found.get("background", "")} if found.keys() <= {"colour", "background", "1"} else found


def _written(cells: list[Cell]) -> str:
    runs = groupby(cells, key=lambda cell: cell[1])
    return "".join(f"\x1b[{style}m{''.join(char for char, _ in run)}\x1b[0m" for style, run in runs)
