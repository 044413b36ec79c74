"""Values and slopes of a black box on arrays, each with a bound on its rounding noise."""

import math
from collections.abc import Callable

import numpy as np

from lineopt_core.formula.arrays import Array, Noisy

Watch = Callable[[Noisy], None]
Sampler = Callable[[Array, int, Watch | None], list[Noisy]]  # f and its derivatives up to an order


def one_by_one(f: Callable[[float], float], xs: Array) -> Array:
    def value(x: float) -> float:
        try:
            return f(float(x))
        except (ArithmeticError, ValueError):
            return math.nan

    values: Array = np.vectorize(value, otypes=[float])(xs)
    return values


def by_differences(values: Callable[[Array], Array], a: float, b: float) -> Sampler:
    # A callable's terms are hidden, so its typical size stands in for whatever cancels inside it.
    typical = float(np.quantile(np.nan_to_num(np.abs(values(np.linspace(a, b, 17))), posinf=0), 0.25))

    def sample(xs: Array, order: int, watch: Watch | None) -> list[Noisy]:
        ys = values(xs)
        results = [Noisy(ys, 2.0**-50 * (np.abs(ys) + typical))]
        if order:
            h = 1e-7 * np.minimum(b - a, np.maximum(1, np.abs(xs)))
            low, high = np.maximum(xs - h, a), np.minimum(xs + h, b)
            before, after = values(low), values(high)
            results.append(
                Noisy((after - before) / (high - low), (results[0].noise + abs(before + after - 2 * ys)) / h)
            )
        if watch:
            for result in results:
                watch(result)
        return results

    return sample
