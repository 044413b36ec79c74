"""Random unimodal problems whose minimisers are known by construction."""

import math
import random
from collections.abc import Callable
from typing import NamedTuple

from scipy.special import lambertw


class Case(NamedTuple):
    f: Callable[[float], float]
    a: float
    b: float
    low: float  # every point from low to high is a minimiser, as far as floats can tell
    high: float

    def error(self, x):
        return max(self.low - x, x - self.high, 0)


# Each has its minimum at t = 0, and is unimodal for |t| ≤ 3. p is a random number from 0 to 1.
SHAPES = {
    "smooth": [
        lambda t, p: t * t,
        lambda t, p: math.expm1(t * (0.3 + p)) - t * (0.3 + p),
        lambda t, p: 1 - math.cos(t * (0.4 + 0.6 * p)),
        lambda t, p: -math.expm1(-t * t * (0.2 + p)),
        lambda t, p: t**4 + (0.5 + 3 * p) * t * t + t**3,
        lambda t, p: t * t / (t + 3.01 + p),
        lambda t, p: math.log1p(t * t * (0.2 + 3 * p)),
        lambda t, p: t - (3.05 + p) * math.log1p(t / (3.05 + p)),
        lambda t, p: (math.expm1(t * p) + t) ** 2,
        lambda t, p: t * t / (9.1 + p - t * t),
    ],
    "flat": [
        lambda t, p: t**4,
        lambda t, p: abs(t) ** (2.5 + 6 * p),
        lambda t, p: math.expm1(t * (0.2 + p)) ** 4,
        lambda t, p: max(abs(t) - p, 0) ** 2,
        lambda t, p: max(math.expm1(t), 0),
    ],
    "kink": [
        lambda t, p: abs(t),
        lambda t, p: max(t, -t * (0.05 + 5 * p)),
        lambda t, p: max(math.expm1(t), math.expm1(-t * p) + t * t),
        lambda t, p: abs(math.expm1(t * (0.2 + p))),
        lambda t, p: abs(t) ** (0.5 + p),
    ],
}
KINDS = (*SHAPES, "boundary")


def case(kind, rng: random.Random):
    shape = rng.choice(SHAPES[rng.choice(["smooth", "kink"]) if kind == "boundary" else kind])
    p, centre, width, way = rng.random(), rng.uniform(-10, 10), 10 ** rng.uniform(-1, 1), rng.choice([-1, 1])
    floor, height = rng.choice([0, rng.uniform(-10, 10)]), 10 ** rng.uniform(-0.5, 2)
    near = rng.uniform(0.01, 1) if kind == "boundary" else -rng.uniform(0.1, 3)
    a, b = sorted(centre + way * width * t for t in (near, rng.uniform(max(near, 0) + 0.1, 3)))

    def f(x):
        return floor + height * shape(way * (x - centre) / width, p)

    x = min(max(centre, a), b)
    return Case(f, a, b, _edge(f, x, a), _edge(f, x, b))


def cases(kind, count, seed=0):
    rng = random.Random(f"{kind} {seed}")
    return [case(kind, rng) for _ in range(count)]


def textbook(rng: random.Random):
    """A smooth exercise, as (f, a, b): a sum of a falling and a rising term, a polynomial, a wave or a peak."""
    p, q, m, n = rng.uniform(0.5, 5), rng.uniform(0.5, 5), rng.randint(1, 3), rng.randint(1, 4)
    f, x, room = rng.choice(
        [
            (lambda x: p * x**n + q / x**m, (m * q / n / p) ** (1 / (m + n)), 3),
            (lambda x: p * x**n - q * math.log(x), (q / n / p) ** (1 / n), 3),
            (lambda x: math.exp(x) - (1 + p) * x, math.log(1 + p), 3),
            (lambda x: p * x * x + q * math.exp(-x), lambertw(q / 2 / p).real, 5),
            (lambda x: x ** (n + 1) - p * x + q, (p / (n + 1)) ** (1 / n), 3),
            (lambda x: -(x**m) * math.exp(-p * x), m / p, 3),
            (lambda x: x * math.log(x / p), p / math.e, 3),
            (lambda x: -x / (p + x * x), math.sqrt(p), 3),
            (lambda x: x / (1 + p) - math.sin(x), math.acos(1 / (1 + p)), 2.5),
            (lambda x: -math.exp(-x / p) * math.sin(x), math.atan(p), 2.5),
            (lambda x: math.hypot(x, p) - x / (1 + q), p / math.sqrt(q * (q + 2)), 3),
            (lambda x: -x * (p - x) * (p + q - x), (2 * p + q - math.sqrt(p * p + p * q + q * q)) / 3, 2),
        ]
    )
    return f, float(x * rng.uniform(0.05, 0.8)), float(x * rng.uniform(1.2, room))


def awkward(rng: random.Random):
    """A formula on which floats misbehave, at any scale: its text, a, b, ε, and its minimisers."""
    w = rng.choice([1, 2, 10, 100, 10 ** rng.uniform(-3, 4)])
    c = w * rng.choice([0, 1, 3, 50, rng.uniform(-20, 20)])
    left, right = (w * rng.choice([1, 2, rng.uniform(0.1, 3)]) for _ in range(2))
    far = w * 10 ** rng.uniform(0.5, 4)
    t = f"((x - ({c}))/{w})"
    shape, a, b, lowest = rng.choice(
        [
            # Humps, of which both ends are minima.
            (f"-{t}^2", c - left, c + left, [c - left, c + left]),
            (f"-abs{t}", c - left, c + left, [c - left, c + left]),
            (f"cos{t}", c - left, c + left, [c - left, c + left]),
            # Values that tie, or wobble, by rounding.
            (f"x^2 - ({2 * c})*x", c - left, c + right, [c]),
            (f"x^2 - ({2 * c})*x + {c * c}", c - left, c + right, [c]),
            (f"cosh{t}", c - left, c + right, [c]),
            (f"{t}^4", c - left, c + right, [c]),
            (f"abs{t}", c - left, c + right, [c]),
            (f"{t}^2", c, c + right, [c]),
            (f"exp{t}", c - left, c + right, [c - left]),
            # No value at an end, or at the minimiser itself.
            (f"1/{t} + ln{t}", c, c + far, [c + w]),
            (f"1/{t}^2 - 1/{t}", c, c + far, [c + 2 * w]),
            (f"{t}*ln{t}", c, c + w + right, [c + w / math.e]),
            (f"-{t}*ln(-{t})", c - w - left, c, [c - w / math.e]),
            (f"{t}^2/{t}", c, c + right, [c]),
            (f"-sin{t}/{t}", c - left, c + right, [c]),
            # Tails that are level in floats.
            (f"(1 - exp(-{t}))^2", c - left, c + far, [c]),
            (f"-{t}*exp(-{t})", c, c + far, [c + w]),
            (f"-exp(-{t}^2)", c - left, c + far, [c]),
        ]
    )
    offset, height = rng.choice([0, 5, 5000, rng.uniform(-1e6, 1e6)]), rng.choice([1, 10 ** rng.uniform(-3, 6)])
    return f"{offset} + {height}*({shape})", a, b, w * 10.0 ** -rng.randint(1, 10), lowest


def _edge(f, x, end):
    """How far from x towards the end f stays within rounding of f(x)."""
    level = f(x) + 8 * math.ulp(f(x))
    for _ in range(70):
        middle = (x + end) / 2
        x, end = (middle, end) if f(middle) <= level else (x, middle)
    return x
