"""The noise of a black box, beyond a value's own rounding: of terms that cancel, of single precision, of a simulation.

It is measured as the roughness of f on close points. What is smooth yields to a higher degree; noise does not.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from lineopt_core.formula.arrays import UNDERFLOW, Array

Values = Callable[[Array], Array]

ROUNDING = 2.0**-51  # of a value in which nothing cancels: a few operations' worth

_STATIONS = 48  # even places at which noise is measured
_DECADES, _PER_DECADE = 9, 2  # and more towards 0, where terms most often cancel
_SPREADS = (1e-7, 1e-5, 1e-3)  # of the scale: a narrow cluster may lie on one tread of rounding's staircase
_WIDEST = 3e-2  # for when they all do
_CLUSTER = np.sqrt(np.arange(5, 21)) - math.sqrt(5)  # uneven, so that rounding cannot fall in step with it
_DEGREES = (3, 6)
_ROUGH = 0.2  # the higher degree leaves at least this share of the lower one's scatter
_MARGIN = 4  # from the largest scatter seen in a cluster to a bound on it
_SHORTEST_ROW = 16


def measure_noise(values: Values, a: float, b: float) -> Values:
    """The noise at any x, from that at stations along [a, b]."""
    top = math.log10(max(abs(a), abs(b), 1e-290))
    bottom = min(top, 0) - _DECADES
    sizes = np.logspace(bottom, top, min(int(_PER_DECADE * (top - bottom)), 2 * _STATIONS))
    even = a + (b - a) * ((np.arange(_STATIONS) + 0.382) / _STATIONS)
    stations = np.unique([x for x in (*even, *sizes, *-sizes) if a < x < b])
    if not stations.size:
        return np.zeros_like
    scatters, heights = np.transpose([_at_station(values, x, a, b) for x in stations])
    is_noisy = scatters > ROUNDING * heights
    logarithms = np.log(_MARGIN * scatters + UNDERFLOW)

    def at(xs: Array) -> Array:
        return np.where(np.interp(xs, stations, is_noisy) > 0, np.exp(np.interp(xs, stations, logarithms)), 0)

    return at


def along_rows(xs: Array, ys: Array) -> Array:
    """The noise that rows of even points show, as they close in on a place between the stations."""
    if xs.ndim != 2 or xs.shape[1] < _SHORTEST_ROW:
        return np.zeros_like(xs)
    is_even = np.ptp(np.diff(xs), axis=1) <= 4 * np.spacing(np.abs(xs).max(axis=1))
    # Medians, so that one kink, jump or pole in a row does not count.
    fourth, eighth = (np.median(np.abs(np.diff(ys, order)), axis=1) for order in (4, 8))
    is_noisy = is_even & (eighth > fourth) & (fourth > 4 * ROUNDING * np.abs(ys).max(axis=1))
    return np.where(is_noisy, fourth, 0)[:, None] + np.zeros_like(xs)


def _at_station(values: Values, x: float, a: float, b: float) -> tuple[float, float]:
    """The scatter of f about x, and the size |f| + |x f′| whose mere rounding is no sign of noise nearby."""
    scale, most = min(b - a, abs(x)), 0.0
    for spread in (*_SPREADS, _WIDEST):
        if spread == _WIDEST and most:
            break
        offsets = spread * scale * _CLUSTER
        scatter = _scatter(values, np.minimum(x + offsets, b))
        if scatter > _MARGIN * most > 0:  # a kink or a jump would be on one side only
            scatter = min(scatter, _scatter(values, np.maximum(x - offsets, a)))
        most = max(most, scatter)
    step = min(_SPREADS[0] * scale, b - x)
    here, beside = values(np.array([x, x + step]))
    # The noise itself must not pass for a slope.
    rise = max(abs(beside - here) - 2 * _MARGIN * most, 0)
    return most, float(abs(here) + abs(x) * rise / step)


def _scatter(values: Values, xs: Array) -> float:
    """How far f strays from a polynomial on a cluster; 0 if it is smooth or level there, or has no value."""
    ys = values(xs)
    rises, ways = ys - ys[0], np.sign(np.diff(ys))
    if not np.isfinite(rises).all() or xs[0] == xs[-1]:
        return 0.0
    turns = np.count_nonzero(np.diff(ways[ways != 0]))
    if np.count_nonzero(ways) < len(ways) / 2 and turns < 2:
        return 0.0
    size, places = np.abs(rises).max(), 2 * (xs - xs[0]) / (xs[-1] - xs[0]) - 1
    scatters = []
    for degree in _DEGREES:
        basis = chebvander(places, degree)
        fit = basis @ np.linalg.lstsq(basis, rises / size, rcond=None)[0]
        scatters.append(float(np.abs(rises / size - fit).max() * size))
    return scatters[0] if scatters[1] >= _ROUGH * scatters[0] else 0.0
