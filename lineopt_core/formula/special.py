"""The gamma function, and the two that its derivatives need. None of them raises: a pole has no value."""

import math

_BERNOULLI = (1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6)  # B2, B4, ..., B14
_LARGE = 12  # from here the asymptotic series, cut after B14, are right to a rounding


def gamma(x: float) -> float:
    try:
        return math.gamma(x)
    except OverflowError:
        return math.copysign(math.inf, x)
    except ValueError:
        return math.copysign(math.inf, x) if x == 0 else math.nan


def digamma(x: float) -> float:
    if _is_pole(x):
        return math.nan
    if x < 0:
        return digamma(1 - x) - math.pi / math.tan(math.pi * math.remainder(x, 1))
    if x < _LARGE:
        return digamma(x + 1) - 1 / x
    return math.log(x) - 0.5 / x - sum(b / (2 * k) * (1 / x) ** (2 * k) for k, b in enumerate(_BERNOULLI, 1))


def trigamma(x: float) -> float:
    if _is_pole(x):
        return math.nan
    if x < 0:
        cosecant = math.pi / math.sin(math.pi * math.remainder(x, 1))
        return cosecant * cosecant - trigamma(1 - x)
    if x < _LARGE:
        return trigamma(x + 1) + 1 / x / x
    return (1 + 0.5 / x + sum(b * (1 / x) ** (2 * k) for k, b in enumerate(_BERNOULLI, 1))) / x


def _is_pole(x: float) -> bool:
    return x == -math.inf or (x <= 0 and x % 1 == 0)
