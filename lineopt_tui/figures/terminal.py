"""A figure in character cells."""

import math

import numpy as np

from lineopt_tui.terminal.grid import Area

from .axes import cell_of, column_of, draw_ruler, draw_x_axis
from .braille import braille
from .figure import Axis, Curve, Figure, Frame, Mark, Span
from .ticks import on_rows

GUTTER = 7
_LEAST_FOR_A_RULER = 6  # rows
_BLANK = " ░"
_BLANK_OR_RULE = " ░│|"  # a letter may stand in the line that it names
_DETOUR = 0.4  # cells of a curve that a label would sooner cover than move one spot further from its mark
_ASCII_STROKES = {"model": ":", "theory": ".", "rung": ".", "faint": "-", "strong": "#"}


def draw(area: Area, figure: Figure, gutter: int = GUTTER) -> Area:
    """Returns the part that lies within the axes."""
    area = area.part(0, 0, area.width - 1, area.height)
    top, area = area.rows(figure.ruler is not None and area.height > _LEAST_FOR_A_RULER)
    height = area.height - _axis_rows(area)
    if area.width < gutter + 8 or height < 2:
        return area.part(0, 0, 0, 0)
    y, y_ticks = (figure.y, []) if figure.y.scale == "blank" else on_rows(figure.y, height, 4)
    labels = [area.say(f"{y.label}₀" if tick.is_base else tick.label) for tick in y_ticks]
    gutter = max([gutter, *(len(label) + 1 for label in labels)])
    plot = _Plot(area.part(gutter, 0, area.width - gutter, height), figure.x, y)
    for row in range(height):
        area.put(gutter - 1, row, "│", "axis")
    for tick, label in zip(y_ticks, labels, strict=True):
        area.put(gutter - 1 - len(label), cell_of(1 - tick.share, height), label + "┤", "axis")
    draw_x_axis(area.part(gutter - 1, height, area.width, 2), figure.x)
    if figure.ruler:
        draw_ruler(top.part(gutter, 0, plot.area.width, 1), figure.ruler, figure.x)
    title = next((f"{y.label}₀ = {tick.label}" for tick in y_ticks if tick.is_base), y.label)
    size, corner = len(area.say(title)), top if top.height else area
    if size < gutter - 1 and all(corner.at(x, 0) == " " for x in range(size + 2)):
        corner.put(1, 0, title, "dim")
        title = ""
    plot.draw(figure, "" if title == "f" else title)
    return plot.area


def plot_size(area: Area) -> tuple[int, int]:
    """The cells within the axes of a figure that has no ruler."""
    return area.width - GUTTER - 1, area.height - _axis_rows(area)


def _axis_rows(area: Area) -> int:
    return 2 if area.height >= 16 else 1


def samples(area: Area, gutter: int = GUTTER) -> int:
    """One for each column of braille dots: more would thicken the line."""
    return 2 * max(area.width - gutter - 1, 8)


class _Plot:
    def __init__(self, area: Area, x: Axis, y: Axis) -> None:
        self.area, self.x, self.y = area, x, y
        self._taken: set[tuple[int, int]] = set()  # by marks and labels, which nothing may cover
        self._traced: set[tuple[int, int]] = set()

    def draw(self, figure: Figure, title: str) -> None:
        area = self.area
        bands = [
            (band, area.part(left, 0, self._column(band.high) - left + 1, area.height))
            for band in figure.bands
            if band.high > self.x.low and band.low < self.x.high
            for left in [self._column(band.low)]
        ]
        for band, part in bands:
            if not band.label:  # a word says it more quietly
                part.fill("░", "dropped")
        rungs = self._ladder(figure, first_row=len(title) > 3 and not figure.upturned)
        rules = [rule for rule in figure.rules if self.x.low <= rule.low <= self.x.high]
        for rule in rules:
            area.part(self._column(rule.low), 0, 1, area.height).fill("│", rule.colour)
        for frame in figure.frames:
            self._frame(frame)
        traced = [(curve, self._curve(curve)) for curve in figure.curves]
        if figure.dots:
            self._dots(figure.dots)
        self._marks([mark for mark in figure.marks if mark.y == mark.y])

        from_the_floor = range(area.height)[:: 1 if figure.upturned else -1]
        for rule in rules:
            left = min(max(self._column(rule.low) - len(rule.label) // 2, 0), area.width - len(rule.label))
            self._label(rule.label, rule.colour, [(left, row) for row in from_the_floor])
        size = len(area.say(title))
        self._label(title, "dim", [(x, y) for y in (0, 1) for x in range(2, area.width - size)])
        for curve, cells in traced:
            if curve.dashed and curve.label:
                size = len(curve.label)
                beside = ((x + dx, y + dy) for x, y in cells[::-1] for dx, dy in ((2, 0), (-size - 1, 0), (0, -1)))
                self._label(curve.label, curve.colour, sorted(beside, key=lambda at: abs(at[1] - area.height / 2)))
        for band, part in bands:
            if (spare := part.width - len(band.label)) > 2:
                self._label(band.label, "dim", [(part.left - area.left + spare // 2, row) for row in from_the_floor])
            part.tint("shade")
        for rung, row, columns in rungs:
            self._name_rung(rung, row, columns)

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

    def _name_rung(self, rung: Span, row: int, columns: range) -> None:
        """As near its middle as nothing else has been drawn."""
        area, text, middle = self.area, f" {rung.label} ", (columns.start + columns.stop) / 2
        clear = (x for x in columns if all(at in columns and area.at(at, row) == "┄" for at in range(x, x + len(text))))
        if (x := min(clear, key=lambda x: abs(x + len(text) / 2 - middle), default=None)) is not None:
            area.put(x, row, text, rung.colour)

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
        """One that is out of sight is an arrow at the edge, if it has a name. Like marks in a cell share a label."""
        groups: dict[tuple[int, int, str], list[Mark]] = {}
        for mark in marks:
            across, up = self.x.share(mark.x), self.y.share(mark.y)
            arrow = "◂" if across < 0 else "▸" if across > 1 else "↑" if up > 1 else "↓" if up < 0 else ""
            if mark.label or not arrow:
                x, y = cell_of(across, self.area.width), cell_of(1 - up, self.area.height)
                groups.setdefault((x, y, mark.colour), []).append(mark)
                self.area.set(x, y, arrow or mark.glyph, mark.colour)
                self._taken.add((x, y))
        places = [mark.x for mark in marks if mark.label]
        for (x, y, colour), group in reversed(groups.items()):  # the last marks matter most, and choose first
            labels = dict.fromkeys(mark.label for mark in sorted(group, key=lambda mark: mark.x) if mark.label)
            if text := self.area.say((", " if any(" " in label for label in labels) else " ").join(labels)):
                leftwards = group[0].x < (min(places) + max(places)) / 2
                self._label(text, colour, self._around(x, y, len(text), leftwards), _DETOUR)

    def _around(self, x: int, y: int, size: int, leftwards: bool) -> list[tuple[int, int]]:
        """Spots for a label, the nearest first. It leans away from the other marks."""
        centred = min(max(x - (size - 1) // 2, 0), self.area.width - size)
        own, other = [(x - size + 1, x - size - 1), (x, x + 2)][:: 1 if leftwards else -1]
        spots = []
        for over, beside in (own, other):
            spots += [(left, row) for row in (y - 1, y + 1) for left in (centred, over)]
            spots += [(beside, row) for row in (y, y - 1, y + 1)]
        return [*spots, (centred, y - 2), (centred, y + 2)]

    def _label(self, text: str, colour: str, spots: list[tuple[int, int]], detour: float = 0) -> None:
        """At the spot that covers the fewest cells. Each spot that is passed over counts as `detour` cells more."""
        area, text = self.area, self.area.say(text)
        least, best = math.inf, None
        for passed, (x, y) in enumerate(spots if text else ()):
            cells = range(x, x + len(text))
            if least <= detour * passed:
                break
            if (
                0 <= x <= area.width - len(text)
                and 0 <= y < area.height
                and all((at, y) not in self._taken for at in cells)
            ):
                covered = sum(area.at(at, y) not in (_BLANK if len(text) > 1 else _BLANK_OR_RULE) for at in cells)
                if covered + detour * passed < least:
                    least, best = covered + detour * passed, (x, y)
        if best:
            x, y = best
            area.put(x, y, text, colour)
            margin = 2 if len(text) > 2 else 1  # or two labels would read as one
            self._taken.update((at, y) for at in range(x - margin, x + len(text) + margin))
