"""What the teacher sets: a smooth function with one extremum, inside the interval."""

from collections.abc import Callable
from dataclasses import dataclass
from math import atan, cos, cosh, exp, log, sin, sinh, sqrt
from random import Random

Function = Callable[[float], float]


def families(c):
    """The formula in t, f, f′, f″, and a range on which f is unimodal for every c from 2 to 5."""
    return [
        (f"T^2 - {c}*T + 1", lambda t: t * t - c * t + 1, lambda t: 2 * t - c, lambda t: 2.0, -2, 6),
        (f"T^4 - {c}*T", lambda t: t**4 - c * t, lambda t: 4 * t**3 - c, lambda t: 12 * t * t, -0.5, 3),
        (f"T^3 - {c}*T + 2", lambda t: t**3 - c * t + 2, lambda t: 3 * t * t - c, lambda t: 6 * t, 0, 4),
        (f"exp(T) - {c}*T", lambda t: exp(t) - c * t, lambda t: exp(t) - c, exp, -2, 4),
        (f"T^2 + {c}*exp(T)", lambda t: t * t + c * exp(t), lambda t: 2 * t + c * exp(t),
         lambda t: 2 + c * exp(t), -4, 2),
        (f"T + {c}/T", lambda t: t + c / t, lambda t: 1 - c / t**2, lambda t: 2 * c / t**3, 0.3, 6),
        (f"T^2 - {c}*ln(T)", lambda t: t * t - c * log(t), lambda t: 2 * t - c / t, lambda t: 2 + c / t**2, 0.2, 4),
        (f"T*ln(T) - T/{c}", lambda t: t * log(t) - t / c, lambda t: log(t) + 1 - 1 / c, lambda t: 1 / t, 0.1, 2),
        (f"T^2 - {c}*sin(T)", lambda t: t * t - c * sin(t), lambda t: 2 * t - c * cos(t),
         lambda t: 2 + c * sin(t), -1, 3),
        (f"cosh(T) + {c}*T", lambda t: cosh(t) + c * t, lambda t: sinh(t) + c, cosh, -5, 1),
        (f"T - {c}*sqrt(T)", lambda t: t - c * sqrt(t), lambda t: 1 - c / 2 / sqrt(t),
         lambda t: c / 4 / t**1.5, 0.2, 12),
        (f"{c}*T*exp(T)", lambda t: c * t * exp(t), lambda t: c * (1 + t) * exp(t),
         lambda t: c * (2 + t) * exp(t), -3, 1),
        (f"T^2 - {c}*atan(T)", lambda t: t * t - c * atan(t), lambda t: 2 * t - c / (1 + t * t),
         lambda t: 2 + 2 * c * t / (1 + t * t) ** 2, -2, 4),
    ]  # fmt: skip


@dataclass(frozen=True)
class Exercise:
    formula: str
    f: Function
    df: Function
    d2f: Function
    a: float
    b: float
    maximize: bool
    answer: float


def zero_of(rising: Function, low: float, high: float) -> float:
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if rising(middle) > 0 else (middle, high)
    return low


def short(x: float, digits: int = 2) -> float:
    """A number as a person would choose it."""
    return float(f"{x:.{digits}g}")


def exercise(random: Random) -> Exercise:
    formula, f, df, d2f, low, high = random.choice(families(random.randint(20, 50) / 10))
    answer = zero_of(df, low, high)
    width = random.choice([1, 1, 1, 1, 1, 0.01, 0.1, 10, 100, 1000])
    maximize = random.random() < 0.2
    height = random.choice([1, 1, 1, 1, 1, 0.01, 0.1, 10, 100, 1000]) * (-1 if maximize else 1)
    a, b = (short(width * (answer + random.uniform(0.25, 0.95) * (end - answer))) for end in (low, high))
    formula = formula.replace("T", "x" if width == 1 else f"(x/{width})")
    return Exercise(
        formula if height == 1 else f"{height}*({formula})",
        lambda x: height * f(x / width),
        lambda x: height * df(x / width) / width,
        lambda x: height * d2f(x / width) / width**2,
        a,
        b,
        maximize,
        answer * width,
    )
