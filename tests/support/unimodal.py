"""Random unimodal problems whose minimisers are known by construction."""

import math
import random
from collections.abc import Callable
from typing import NamedTuple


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


def _edge(f, x, end):
    """How far from x towards the end f stays within rounding of f(x)."""
    level = f(x) + 8 * math.ulp(f(x))
    for _ in range(70):
        middle = (x + end) / 2
        x, end = (middle, end) if f(middle) <= level else (x, middle)
    return x
