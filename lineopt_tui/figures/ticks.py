"""Round numbers along an axis, and offsets from one of them once they would all look alike."""

import math
from decimal import Decimal
from typing import NamedTuple

from lineopt_core.text.numerals import magnitude

from .figure import Axis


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
