"""Slips on the page, and where a slip in the run first shows. Each gives the first and last row to blame."""

import math
from dataclasses import replace
from decimal import Decimal
from random import Random

from .desk import Redraw
from .layouts import Cell, Row
from .rounding import VISIBLE, Rounding

SMALLEST = 1e-4  # A misprint is among a number's leading digits, even when seventeen are printed.


def visible(wrong: Cell, right: Cell, rounding: Rounding) -> bool:
    gap = abs(wrong.number - right.number)
    last_digit = 10.0 ** Decimal(rounding.printed(wrong.number)).as_tuple().exponent
    return gap >= max(rounding.least_slip(right.number, max(wrong.doubt, right.doubt)), (VISIBLE + 1) * last_digit)


def first_difference(rows: list[Row], right: list[Row], step: int, rounding: Rounding) -> tuple[int, int]:
    """From the step that slipped to the row where the table parts from the right one, which it must do plainly."""
    for i, (row, other) in enumerate(zip(rows, right, strict=False)):
        pairs = [(cell, other.cells[name]) for name, cell in row.cells.items() if cell.kind in ("point", "end")]
        if any(cell.number != should.number for cell, should in pairs):
            if row.step > step + 1 or not any(visible(*pair, rounding) for pair in pairs):
                break
            return next(j for j, row in enumerate(rows) if row.step >= step), i
    raise Redraw


def misprint(rows: list[Row], kind: str, random: Random, rounding: Rounding) -> tuple[int, int]:
    """Change one cell; the run goes on from the right number."""
    i = random.randrange(1, len(rows))
    names = [name for name, cell in rows[i].cells.items() if cell.kind == kind and cell.number is not None]
    # The first points are the student's own choice, and the last may be: Fibonacci's δ, for one.
    if not names or (kind in ("point", "end") and (rows[i].step < 1 or i < 3 or i == len(rows) - 1)):
        raise Redraw
    name = random.choice(names)
    right = rows[i].cells[name]
    least = max(rounding.least_slip(right.number, right.doubt), SMALLEST * abs(right.number), SMALLEST**2)
    digit = 10.0 ** math.ceil(math.log10(least))
    wrong = replace(right, number=right.number + random.choice([-1, 1]) * random.choice([1, 2, 3, 5, 9]) * digit)
    # A point that lands on another of its row reads as a repeat, which methods do make.
    others = [cell for cell in rows[i].cells.values() if cell.kind == kind == "point" and cell.number is not None]
    if not all(visible(wrong, other, rounding) for other in (right, *others)):
        raise Redraw
    rows[i].cells[name] = wrong
    # A wrong point or end is as much at odds with the next row as with its own.
    return i, i + (kind in ("point", "end"))


def x_for_f(rows: list[Row], whole_column: bool, random: Random, rounding: Rounding) -> tuple[int, int]:
    names = [name for name in rows[0].cells if name.startswith("f(")]
    if not names:
        raise Redraw
    name = random.choice(names)
    places = range(len(rows)) if whole_column else [random.randrange(len(rows))]
    first = rows[places[0]].cells
    if not visible(first[name[2:-1]], first[name], rounding):
        raise Redraw
    for i in places:
        rows[i].cells[name] = rows[i].cells[name[2:-1]]
    return places[0], places[0]
