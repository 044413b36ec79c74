"""Tables of the methods that keep a change of sign of f′, made without lineopt's formulas."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline


def f(x):
    return x * x + math.exp(-3 * x)


def df(x):
    return 2 * x - 3 * math.exp(-3 * x)


PLACES = {
    "cubic": lambda a, b: CubicHermiteSpline([a, b], [f(a), f(b)], [df(a), df(b)]).derivative().roots(False, False)[0],
    "tangents": lambda a, b: np.linalg.solve([[-df(x), 1] for x in (a, b)], [f(x) - x * df(x) for x in (a, b)])[0],
    "secant": lambda a, b: (a * df(b) - b * df(a)) / (df(b) - df(a)),
    "bisection": lambda a, b: (a + b) / 2,
}


@pytest.fixture
def check(lineopt):
    def call(method, digits, slip=None):
        a, b, lines = -1, 4, ["k,a,b,x,f(x),f'(x)"]
        for k in range(1, 6):
            u = round(PLACES[method](a, b) + (b - a) / 9 * ((slip, k) == ("probe", 2)), digits)
            lines.append(",".join([str(k), *(f"{v:.{digits}f}" for v in (a, b, u, f(u), df(u)))]))
            is_wrong = (slip, k) == ("wrong-side", 4)
            a, b = (u, b) if (df(u) < 0) != is_wrong else (a, u)
            if is_wrong:
                lines.append(f"5,{a:.{digits}f},{b:.{digits}f},,,")
                break
        Path("table").write_text("\n".join(lines))
        found = lineopt("check", "table", "x^2 + exp(-3x)", -1, 4, "--format", "json").json
        return found["method"], [(fault["line"], fault["code"]) for fault in found["faults"]]

    return call


@pytest.mark.parametrize("method", PLACES)
@pytest.mark.parametrize("digits", [3, 6])
def test_each_is_named_and_passes(check, method, digits):
    assert check(method, digits) == (method, [])


@pytest.mark.parametrize("method", ["cubic", "tangents"])
@pytest.mark.parametrize(("slip", "line"), [("probe", 3), ("wrong-side", 6)])
def test_one_slip_is_one_fault_at_its_line(check, method, slip, line):
    assert check(method, 6, slip) == (method, [(line, slip)])
