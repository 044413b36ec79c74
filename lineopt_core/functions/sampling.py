"""Values and slopes of a black box on arrays, each with a bound on its rounding noise."""

import math
from collections.abc import Callable

import numpy as np

from lineopt_core.errors import InputError
from lineopt_core.formula.arrays import Array, Noisy

Watch = Callable[[Noisy], None]
Sampler = Callable[[Array, int, Watch | None], list[Noisy]]  # f and its derivatives up to an order

_ROUNDING = 2.0**-51  # of a value in which nothing cancels: a few operations' worth
_UNDERFLOW = 1e-322
_STEP = 1e-7  # of the scale: the first try at a difference
_MOST_GROWTH = 100  # of that step, in the second try
_STATIONS = 64  # even places at which noise is measured; more lie towards 0
_SPREADS = (1e-7, 1e-5, 1e-3, 3e-2)  # of the scale: a cluster widens until f takes distinct values on it
_CLUSTER = np.sqrt(np.arange(2, 18)) - 3  # uneven, so that rounding cannot fall in step with it
_MARGIN = 3  # from the largest scatter seen in a cluster to a bound on it


def one_by_one(f: Callable[[float], float], xs: Array) -> Array:
    def value(x: float) -> float:
        try:
            return f(float(x))
        except InputError:
            raise
        except (ArithmeticError, ValueError):
            return math.nan

    values: Array = np.vectorize(value, otypes=[float])(xs)
    return values


def by_differences(values: Callable[[Array], Array], a: float, b: float) -> Sampler:
    hidden_noise = _measure_noise(values, a, b)

    def slopes(xs: Array, ys: Noisy, steps: Array) -> tuple[Noisy, Array]:
        """With the second differences, which bound the error of a slope even across a kink."""
        steps = np.minimum(np.maximum(steps, 4 * np.spacing(np.abs(xs))), (b - a) / 2)
        centres = np.clip(xs, a + steps, b - steps)
        lows, highs, middle = np.maximum(centres - steps, a), np.minimum(centres + steps, b), ys.value.copy()
        middle[centres != xs] = values(centres[centres != xs])
        before, after = values(lows), values(highs)
        bends = np.abs((after - middle) - (middle - before))
        return Noisy((after - before) / (highs - lows), (ys.noise + bends) / steps), bends

    def sample(xs: Array, order: int, watch: Watch | None) -> list[Noisy]:
        heights = values(xs)
        ys = Noisy(heights, _ROUNDING * np.abs(heights) + hidden_noise(xs) + _UNDERFLOW)
        results = [ys]
        if order:
            steps = _STEP * np.minimum(b - a, np.maximum(1, np.abs(xs)))
            first, bends = slopes(xs, ys, steps)
            # The best step is the one over which f bends by as much as its noise, whatever the scale of x.
            second, _ = slopes(xs, ys, steps * np.fmin(np.sqrt(ys.noise / bends), _MOST_GROWTH))
            results.append(Noisy(*np.where(second.noise < first.noise, second, first)))
        if watch:
            for result in results:
                watch(result)
        return results

    return sample


def _measure_noise(values: Callable[[Array], Array], a: float, b: float) -> Callable[[Array], Array]:
    """The noise beyond a value's own rounding: of terms that cancel, of single precision, or of a simulation."""
    top = math.log10(max(abs(a), abs(b), 1e-290))
    bottom = min(top, 0) - 8
    sizes = np.logspace(bottom, top, min(int(3 * (top - bottom)), 4 * _STATIONS))
    stations = np.concatenate([a + (b - a) * ((np.arange(_STATIONS) + 0.382) / _STATIONS), sizes, -sizes])
    stations = np.unique(stations[(a < stations) & (stations < b)])
    if not stations.size:
        return np.zeros_like
    scatters, heights = np.transpose([_scatter(values, x, a, b) for x in stations])
    noise = _MARGIN * scatters + _UNDERFLOW
    is_noisy = scatters > _ROUNDING * heights

    def at(xs: Array) -> Array:
        between = np.exp(np.interp(xs, stations, np.log(noise)))
        return np.where(np.interp(xs, stations, is_noisy) > 0, between, 0)

    return at


def _scatter(values: Callable[[Array], Array], x: float, a: float, b: float) -> tuple[float, float]:
    """How far f strays from a cubic on a tight cluster of points about x, and how large it is there."""
    for spread in _SPREADS:
        width = spread * min(b - a, abs(x))
        xs = np.clip(x + width * _CLUSTER, a, b)
        ys = values(xs)
        if not (width and np.isfinite(ys - ys[0]).all()):
            break
        if len(np.unique(ys)) > len(ys) / 2:
            size = float(np.abs(ys).max())
            powers, rises = np.vander((xs - x) / width, 4), (ys - ys[0]) / size
            fit = powers @ np.linalg.lstsq(powers, rises, rcond=None)[0]
            return float(np.abs(rises - fit).max()) * size, size
    return 0.0, 0.0
