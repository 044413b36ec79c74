import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from lineopt_core import minimize
from tests.support.unimodal import KINDS, case, cases


@given(
    left=st.floats(0.1, 9),
    right=st.floats(0.1, 9),
    jump=st.sampled_from([0, 1]),
    a=st.floats(-5, -0.01),
    b=st.floats(0.01, 5),
    eps=st.sampled_from([1e-2, 1e-6, 1e-9]),
)
@settings(max_examples=200)
def test_it_never_trails_golden_section_by_more_than_eight(left, right, jump, a, b, eps):
    def f(x):
        return (-x) ** left if x <= 0 else jump + x**right

    run = minimize(f, a, b, method="adaptive", eps=eps)
    assert abs(run.x) <= eps
    assert run.evaluations <= math.ceil(math.log((b - a) / eps) / math.log((1 + 5**0.5) / 2)) + 2 + 8


@given(st.builds(case, st.sampled_from(KINDS), st.randoms(use_true_random=True)))
def test_it_is_right_and_within_that_bound_on_every_kind(problem):
    run = minimize(problem.f, problem.a, problem.b, method="adaptive")
    assert problem.error(run.x) <= 1e-6
    assert run.evaluations <= minimize(problem.f, problem.a, problem.b).evaluations + 8


@pytest.mark.parametrize(
    ("counts", "most"), [({"smooth": 60}, 0.95), (dict.fromkeys(KINDS, 10) | {"smooth": 50}, 0.65)]
)
def test_it_needs_fewer_evaluations_than_scipy(counts, most):
    problems = [problem for kind, count in counts.items() for problem in cases(kind, count)]
    ours = sum(minimize(f, a, b, method="adaptive").evaluations for f, a, b, *_ in problems)
    theirs = sum(minimize_scalar(f, bounds=(a, b), options={"xatol": 1e-6}).nfev for f, a, b, *_ in problems)
    assert ours <= most * theirs


@pytest.mark.parametrize("problem", cases("boundary", 20))
def test_it_returns_an_end_exactly(problem):
    assert minimize(problem.f, problem.a, problem.b, method="adaptive").x == min(problem.a, problem.b, key=problem.f)


@pytest.mark.parametrize(
    ("f", "a", "b", "lowest"),
    [("min(5x - 1, 0)", 0, 1, -1), ("sign(x)", -0.5, 3, -1), ("floor(3|x|)", -1, 7, 0), ("min(|x - 3|, 1)", 0, 9, 0)],
)
def test_a_shelf_does_not_hide_what_is_lower(f, a, b, lowest):
    assert minimize(f, a, b, method="adaptive").f == pytest.approx(lowest, abs=1e-6)
