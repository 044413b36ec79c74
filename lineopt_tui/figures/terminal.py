"""A figure in character cells."""

import math

import numpy as np

from lineopt_tui.terminal.grid import Area

from .braille import braille
from .figure import Axis, Curve, Figure, Frame, Mark, Span
from .ticks import ticks

GUTTER = 7
_BLANK = " ░"
_ASCII_STROKES = {"model": ":", "theory": ".", "faint": "-", "strong": "#"}


def draw(area: Area, figure: Figure, gutter: int = GUTTER) -> Area:
    """Returns the part that lies within the axes."""
    area, height = area.part(0, 0, area.width - 1, area.height), area.height - (2 if area.height >= 16 else 1)
    if area.width < gutter + 8 or height < 2:
        return area.part(0, 0, 0, 0)
    y_ticks = ticks(figure.y, min(8, (height + 1) * 2 // 5), 4)
    labels = [area.say(f"{figure.y.label}₀" if tick.is_base else tick.label) for tick in y_ticks]
    gutter = max([gutter, *(len(label) + 1 for label in labels)])
    plot = _Plot(area.part(gutter, 0, area.width - gutter, height), figure.x, figure.y)
    for row in range(height):
        area.put(gutter - 1, row, "│", "axis")
    for tick, label in zip(y_ticks, labels, strict=True):
        area.put(gutter - 1 - len(label), _cell(1 - tick.share, height), label + "┤", "axis")
    _x_axis(area.part(gutter - 1, height, area.width, 2), figure.x)
    title = next((f"{figure.y.label}₀ = {tick.label}" for tick in y_ticks if tick.is_base), figure.y.label)
    size = len(area.say(title))
    if size < gutter - 1 and all(area.at(x, 0) == " " for x in range(size + 2)):
        area.put(1, 0, title, "dim")
        title = ""
    plot.draw(figure, "" if title == "f" else title)
    return plot.area


def samples(area: Area, gutter: int = GUTTER) -> int:
    """One for each column of braille dots: more would thicken the line."""
    return 2 * max(area.width - gutter - 1, 8)


def column_of(axis: Axis, x: float, width: int) -> int:
    return _cell(axis.share(x), width)


def _cell(share: float, cells: int) -> int:
    return min(int(min(max(share, 0), 1) * cells), cells - 1)


def _x_axis(area: Area, axis: Axis) -> None:
    """Where there is one row, the labels stand in the line itself."""
    row, width, name = area.height - 1, area.width - 1, area.say(f" {axis.label}")
    area.put(0, 0, "─" * area.width, "axis")
    for most in range(max(width // 11, 2), 1, -1):
        found = ticks(axis, most, 5)
        lefts = [
            min(max(_cell(tick.share, width) - len(tick.label) // 2, 0), width - len(tick.label)) for tick in found
        ]
        rights = [left + len(tick.label) + 1 for left, tick in zip(lefts, found, strict=True)]
        if all(right < left for right, left in zip(rights, lefts[1:], strict=False)):
            break
    free = 0
    for left, right, tick in zip(lefts, rights, found, strict=True):
        # A word for the axis is worth more than its last tick.
        if left >= free and (len(name) < 5 or right < area.width - len(name)):
            area.put(1 + _cell(tick.share, width), 0, "┬" if row else "─", "axis")
            area.put(left, row, f" {tick.label} ", "axis")
            free = right
    area.put(0, 0, "└", "axis")
    if axis.label and free < area.width - len(name):
        area.put(area.width - len(name), row, name, "dim")


class _Plot:
    def __init__(self, area: Area, x: Axis, y: Axis) -> None:
        self.area, self.x, self.y = area, x, y
        self._taken: set[tuple[int, int]] = set()  # by marks and labels, which nothing may cover
        self._traced: set[tuple[int, int]] = set()

    def draw(self, figure: Figure, title: str) -> None:
        area = self.area
        bands = [
            area.part(self._column(band.low), 0, self._column(band.high) - self._column(band.low) + 1, area.height)
            for band in figure.bands
            if band.high > self.x.low and band.low < self.x.high
        ]
        for band in bands:
            band.fill("░", "dropped")
        rungs = self._ladder(figure, first_row=len(title) > 3 and not figure.upturned)
        rules = [rule for rule in figure.rules if self.x.low <= rule.low <= self.x.high]
        for rule in rules:
            area.part(self._column(rule.low), 0, 1, area.height).fill("│", rule.colour)
        for frame in figure.frames:
            self._frame(frame)
        traced = [(curve, self._curve(curve)) for curve in figure.curves]
        if figure.dots:
            self._dots(figure.dots)
        self._marks([mark for mark in figure.marks if 0 <= self.x.share(mark.x) <= 1 and mark.y == mark.y])
        for rule in rules:
            rows = range(area.height)[:: 1 if figure.upturned else -1]
            self._label(rule.label, rule.colour, [(self._column(rule.low), row) for row in rows])
        size = len(area.say(title))
        self._label(title, "dim", [(x, y) for y in (0, 1) for x in range(1, area.width - size)])
        for curve, cells in traced:
            if curve.dashed and curve.label:
                size = len(curve.label)
                beside = ((x + dx, y + dy) for x, y in cells[::-1] for dx, dy in ((2, 0), (-size - 1, 0), (0, -1)))
                self._label(curve.label, curve.colour, sorted(beside, key=lambda at: abs(at[1] - area.height / 2)))

        for rung, row, columns in rungs:
            text, middle = f" {rung.label} ", (columns.start + columns.stop) / 2
            clear = (
                x for x in columns if all(at in columns and area.at(at, row) == "┄" for at in range(x, x + len(text)))
            )
            if (x := min(clear, key=lambda x: abs(x + len(text) / 2 - middle), default=None)) is not None:
                area.put(x, row, text, rung.colour)
        for band in bands:
            band.tint("shade")

    def _column(self, x: float) -> int:
        return column_of(self.x, x, self.area.width)

    def _ladder(self, figure: Figure, first_row: int) -> list[tuple[Span, int, range]]:
        """The latest intervals that have an end in sight, and more than a cell between their ends; and where."""
        area, (low, high, *_) = self.area, self.x
        rungs: list[Span] = [
            rung
            for rung in figure.rungs
            if (low <= rung.low or rung.high <= high) and self._column(rung.high) - self._column(rung.low) > 1
        ]
        drawn = []
        for index, rung in enumerate(rungs[-max(1, area.height // 3 - first_row) :]):
            left, right = self._column(rung.low), self._column(rung.high)
            row = area.height - 1 - index if figure.upturned else first_row + index
            for x in range(left, right + 1):
                is_left, is_right = x == left and low <= rung.low, x == right and rung.high <= high
                area.set(x, row, "├" if is_left else "┤" if is_right else "┄", rung.colour)
            drawn.append((rung, row, range(left + 1, right)))
        return drawn

    def _frame(self, frame: Frame) -> None:
        """A side that is out of sight is left open."""
        area = self.area
        left, right = (min(max(math.floor(self.x.share(x) * area.width), -1), area.width) for x in frame[:2])
        top, bottom = (self._row(y) for y in (frame.top, frame.bottom))
        right = max(right - 1, left)  # so that neighbours do not share a side
        for y in range(top, bottom + 1):
            first, between, last = "───" if top == bottom else "┌─┐" if y == top else "└─┘" if y == bottom else "│ │"
            if between != " ":
                area.put(left, y, between * (right - left), frame.colour)
            area.set(left, y, first, frame.colour)
            area.set(right, y, last if left < right or top == bottom else "│", frame.colour)

    def _row(self, y: float) -> int:
        """Just off the chart for a value that is out of sight."""
        return math.floor(min(max((1 - self.y.share(y)) * self.area.height, -1), self.area.height))

    def _curve(self, curve: Curve) -> list[tuple[int, int]]:
        area, cells = self.area, braille(curve, self.x, self.y, self.area.width, self.area.height)
        for x, y, char in cells:
            if not (curve.dashed and x % 4 > 1 and (x, y) in self._traced):  # the curve below shows through
                area.set(x, y, _ASCII_STROKES.get(curve.colour, "*") if area.ascii else char, curve.colour)
        self._traced.update(touched := [(x, y) for x, y, _ in cells])
        return touched

    def _dots(self, dots: Curve) -> None:
        width, height = self.area.width, self.area.height
        seen = (self.y.low <= dots.ys) & (dots.ys <= self.y.high)
        columns = np.minimum((dots.xs[seen] - self.x.low) / (self.x.high - self.x.low) * width, width - 1)
        rows = np.minimum((self.y.high - dots.ys[seen]) / (self.y.high - self.y.low) * height, height - 1)
        for cell in np.flatnonzero(np.bincount(rows.astype(int) * width + columns.astype(int))).tolist():
            self.area.set(cell % width, cell // width, "•", dots.colour)

    def _marks(self, marks: list[Mark]) -> None:
        """Marks that share a cell share a label."""
        cells: dict[tuple[int, int], list[Mark]] = {}
        for mark in marks:
            cell = self._column(mark.x), _cell(1 - self.y.share(mark.y), self.area.height)
            cells.setdefault(cell, []).append(mark)
            self.area.set(*cell, mark.glyph, mark.colour)
            self._taken.add(cell)
        for (x, y), group in cells.items():
            text = " ".join(dict.fromkeys(mark.label for mark in sorted(group, key=lambda mark: mark.x) if mark.label))
            size = len(text)
            centred = min(max(x - (size - 1) // 2, 0), self.area.width - size)
            spots = [(centred, y - 1), (centred, y + 1), (x + 1, y - 1), (x - size, y - 1), (x + 1, y + 1)]
            spots += [(x - size, y + 1), (x + 1, y), (x - size, y), (centred, y - 2), (centred, y + 2)]
            self._label(text, group[-1].colour, spots)

    def _label(self, text: str, colour: str, spots: list[tuple[int, int]]) -> None:
        """At the first spot that covers the least."""
        area, text, best = self.area, self.area.say(text), None
        for x, y in spots if text else ():
            if not (0 <= x <= area.width - len(text) and 0 <= y < area.height):
                continue
            if self._taken.isdisjoint((at, y) for at in range(x, x + len(text))):
                covered = sum(area.at(at, y) not in _BLANK for at in range(x, x + len(text)))
                best = min(best or (covered, x, y), (covered, x, y), key=lambda spot: spot[0])
                if not covered or (area.at(x, y) == "│" and len(text) == 1):
                    best = covered, x, y
                    break
        if best:
            _, x, y = best
            area.put(x, y, text, colour)
            self._taken.update((at, y) for at in range(x - 1, x + len(text) + 1))
