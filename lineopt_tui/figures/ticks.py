"""Round numbers along an axis, and offsets from one of them once they would all look alike."""

import math
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from lineopt_core.text.numerals import magnitude

from .figure import Axis

_EDGE = Decimal("1e-6")  # of a row: an axis that ends on the edge of one, as a stretched axis does, needs no more


class Tick(NamedTuple):
    share: float  # of the way along the axis
    label: str
    is_base: bool = False  # the others are offsets from this one


def ticks(axis: Axis, most: int, longest: int) -> list[Tick]:
    """About `most` of them. Labels of more than `longest` digits become offsets."""
    rough = (axis.high - axis.low) / max(most, 2)
    power = Decimal(1).scaleb(magnitude(rough if axis.scale == "linear" else max(rough, 1)))
    low, high = Decimal(axis.low), Decimal(axis.high)
    slack = (high - low) / 10**6
    for step in (power * 10, power * 5, power * 2, power):
        values = [n * step for n in range(math.ceil((low - slack) / step), math.floor((high + slack) / step) + 1)]
        if step <= rough * 1.6 and len(values) > 1:
            break
    return _labelled(axis, values, longest)


def on_rows(axis: Axis, rows: int, longest: int) -> tuple[Axis, list[Tick]]:
    """The axis, stretched as little as will put round numbers on the middles of evenly spaced rows."""
    low, high = Decimal(axis.low), Decimal(axis.high)
    power = ((high - low) / rows).adjusted() if axis.scale == "linear" else max(((high - low) / rows).adjusted(), 0)
    steps = [Decimal(factor).scaleb(power) for factor in (1, 2, 5, 10, 20, 50, 100)]
    spacings = (1,) if rows < 4 else (2,) if rows < 7 else (2, 3) if rows < 14 else (3, 4, 5)  # rows from tick to tick
    choices = [*product(steps, spacings)]
    if axis.scale != "linear":  # with no step under 1, only wider spacings can fill a tall chart
        choices += [(Decimal(1), spacing) for spacing in range(spacings[-1], rows)]
    for step, spacing in sorted(choices, key=lambda pair: pair[0] / pair[1]):
        row = step / spacing
        # The rows that hold the ends, counted from the one at 0.
        first, last = round(low / row + _EDGE), round(high / row - _EDGE)
        if last - first < rows:
            break
    if axis.scale == "linear":
        first -= (rows - (last - first)) // 2  # spare rows go to both sides
    bottom = (first - Decimal("0.5")) * row
    axis = axis._replace(low=float(bottom), high=float(bottom + rows * row))
    return axis, _labelled(axis, [n // spacing * step for n in range(first, first + rows) if not n % spacing], longest)


def _labelled(axis: Axis, values: list[Decimal], longest: int) -> list[Tick]:
    low, high = Decimal(axis.low), Decimal(axis.high)
    shares = [float((value - low) / (high - low)) for value in values]
    if axis.scale == "log":
        return [Tick(share, _label(Decimal(10) ** int(n), 0)) for share, n in zip(shares, values, strict=True)]
    if max(map(_digits, values), default=0) <= longest:
        return [Tick(share, _label(value)) for share, value in zip(shares, values, strict=True)]
    base = min(values, key=_digits)
    return [
        Tick(share, _label(base), True)
        if value == base
        else Tick(share, "+" * (value > base) + _label(value - base, 2))
        for share, value in zip(shares, values, strict=True)
    ]


def _digits(value: Decimal) -> int:
    return len(value.normalize().as_tuple().digits)


def _label(value: Decimal, zeros: int = 3) -> str:
    """With an exponent where more than so many zeros would follow the point."""
    value = value.normalize()
    return f"{value + 0:f}" if not value or -zeros <= value.adjusted() < 5 else f"{value:e}".replace("+", "")
