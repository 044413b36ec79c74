import math

import mpmath
import numpy as np
import pytest

from lineopt_core import parse

MEANINGS = {
    "arccot(x)": lambda x: mpmath.atan2(1, x),  # from 0 to π
    "acot(x)": mpmath.acot,
    "csc(x)": mpmath.csc,
    "coth(x)": mpmath.coth,
    "sech(x)": mpmath.sech,
    "csch(x)": mpmath.csch,
    "hypot(x, 3)": lambda x: mpmath.hypot(x, 3),
    "log2(x + 2)": lambda x: mpmath.log(x + 2, 2),
    "log(x + 3, 5)": lambda x: mpmath.log(x + 3, 5),
    "min(x^3, 2x^2 - 1)": lambda x: min(x**3, 2 * x**2 - 1),
    "max(x^3, 2x^2 - 1)": lambda x: max(x**3, 2 * x**2 - 1),
    "math.tau * x": lambda x: 2 * mpmath.pi * x,
    "gamma(x)": mpmath.gamma,
    "gamma(x + 20)": lambda x: mpmath.gamma(x + 20),
}


@pytest.mark.parametrize("text", MEANINGS)
def test_a_function_and_its_derivatives_agree_with_mpmath(text):
    f, xs = parse(text), [-1.3, 0.7]
    for order in (0, 1, 2):
        expected = pytest.approx([float(mpmath.diff(MEANINGS[text], x, order)) for x in xs], rel=1e-11)
        assert [f.derivative(x, order) if order else f(x) for x in xs] == expected
        assert (f.derivative(np.array(xs), order) if order else f(np.array(xs))) == expected


def test_rounding_at_and_between_whole_numbers():
    xs = (-1.5, 2.0, 2.5)
    assert [parse("ceil(x)")(x) for x in xs] == [-1, 2, 3]
    assert [parse("floor(x)")(x) for x in xs] == [-2, 2, 2]


@pytest.mark.parametrize("text", ["ln(x)", "max(1, ln(x))", "min(1, ln(x))", "max(ln(x), 1)"])
def test_where_a_part_has_no_value_neither_has_f_nor_its_slope(text):
    assert math.isnan(parse(text)(-1.0))
    assert math.isnan(parse(text).derivative(-1.0))
