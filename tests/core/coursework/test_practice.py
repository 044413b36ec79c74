import pytest

from lineopt_core import minimize
from lineopt_core.coursework.practice import questions


@pytest.mark.parametrize(("formula", "dropped"), [("(x - 1)^2", "right"), ("(x - 7)^2", "left"), ("(x - 4)^2", "both")])
def test_the_right_answers_to_a_first_halving(formula, dropped):
    start, step, *_ = minimize(formula, 0, 8, method="halving").steps
    where, part = questions(start, step, ["halving"], {4.0})
    assert (where.places[where.right], len(set(where.choices))) == (2, 3)
    assert dropped in str(part.choices[part.right])


def test_the_evidence_is_in_the_users_own_f_when_maximising():
    start, step, *_ = minimize("4x - x^2", 0, 8, method="halving", maximize=True).steps
    *_, part = questions(start, step, ["halving"], {4.0})
    assert "f(x₁) = 4, f(x₂) = 0, f(x₃) = -12" in str(part.text)
