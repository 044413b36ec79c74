"""Warnings from the known values of a costly function alone."""

import math
from random import Random

import pytest

from lineopt_core import minimize, review
from lineopt_core.coursework.forecast import evaluations_left
from lineopt_core.functions.costly import CostlyFunction
from lineopt_core.functions.sources.typed import Typed
from lineopt_core.inputs.arguments import read_arguments

SHAPES = [
    lambda x: math.exp(x) - 3 * x,
    lambda x: abs(x - 1.3),
    lambda x: math.sqrt(abs(x - 1.3)),
    lambda x: -math.exp(-9 * (x - 2) ** 2),
    lambda x: (x - 0.7) ** 4,
]


def codes(f, **options):
    return [warning.code for warning in review(minimize(CostlyFunction(Typed(f)), 0, 3, **options)).warnings]


@pytest.mark.parametrize("f", SHAPES)
@pytest.mark.parametrize("method", ["golden", "brent", "adaptive", "dichotomy", "halving"])
def test_an_exact_unimodal_function_raises_no_alarm(f, method):
    assert codes(f, method=method, eps=1e-4) == []


@pytest.mark.parametrize("method", ["golden", "brent", "adaptive"])
def test_noise_that_is_far_above_the_scale_of_eps_is_nearly_always_seen(method):
    def noisy(seed):
        return lambda x: (x - 1) ** 2 + Random(f"{seed} {x}").gauss(0, 1e-4)  # it hides the minimum within 0.01

    assert sum("noisy" in codes(noisy(seed), method=method, eps=1e-5) for seed in range(50)) >= 48


def test_a_hill_between_two_valleys():
    assert "not-unimodal" in codes(lambda x: math.cos(6 * x), method="uniform", eps=0.3)


def test_too_few_printed_digits():
    assert codes(lambda x: round(5 + (x - 1) ** 2, 4), eps=1e-5) == ["precision-floor"]


def test_a_minimum_at_an_end():
    assert codes(math.exp, eps=1e-3) == ["boundary"]


def test_the_forecast_counts_only_what_is_unknown():
    f = CostlyFunction(Typed(SHAPES[0]))
    minimize(f, 0, 3, evaluations=4)
    assert evaluations_left(*read_arguments(f, 0, 3, eps=0.1)) == 10 - 4  # 3/1.618⁸ < 0.1
