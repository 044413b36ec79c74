"""The first iterations worked out, and the table of costs."""

import math
from decimal import Decimal

import pytest

from lineopt_core import minimize
from lineopt_core.coursework.comparison import Comparison
from lineopt_core.documents.costs import Costs, predicted_evaluations
from lineopt_core.documents.worked import worked
from lineopt_core.methods import METHODS

PHI = (1 + math.sqrt(5)) / 2
PROBLEMS = [
    ("x^2 sin x", -3.9, -1.6, False),
    ("x exp(-x)", 0, 1.7, True),
    ("cosh(x - 1000.3)", 1000, 1001, False),
    ("-cosh(1e6 x - 1)", -1e-6, 4e-6, True),
]
WITHOUT_A_FORMULA = {"uniform", "piyavskii"}


def run_of(method, formula, a, b, maximize=False, share=1e-2):
    return minimize(formula, a, b, maximize=maximize, method=method, eps=share * (b - a))


def calculated(text):
    for ours, pythons in {"−": "-", "·": "*", "²": "**2", "√": "sqrt"}.items():
        text = text.replace(ours, pythons)
    return eval(text, {"sqrt": math.sqrt})


def test_golden_section_is_worked_as_in_a_textbook():
    lines = [str(line) for line in worked(run_of("golden", "x^2 sin x", -5, 0))]
    assert lines[1:3] == ["Iteration 1. [a, b] = [−5, 0].", "x₁ = a + 0.382·(b − a) = −5 + 0.382·(0 − (−5)) = −3.09"]
    assert "drop" in lines[4]
    assert sum(line.startswith("Iteration") for line in lines) == 2


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem[0])
@pytest.mark.parametrize("method", METHODS)
def test_every_equation_is_true_to_its_last_digit(method, problem):
    lines = [line.partition(";")[0] for line in worked(run_of(method, *problem)) if isinstance(line, str)]
    equations = [sides for line in lines if len(sides := line.split(" = ")) == 4]
    assert equations or method in WITHOUT_A_FORMULA
    for _, _, numbers, result in equations:
        half_a_unit = 0.5 * 10.0 ** Decimal(result.replace("−", "-")).as_tuple().exponent
        assert calculated(numbers) == pytest.approx(calculated(result), abs=half_a_unit * 1.001, rel=0)


def test_a_maximum_is_worked_with_the_slopes_of_f_itself():
    # At the midpoint, 2, the slope of 6x − x² is 2 and its curvature −2.
    assert "u = x − f′(x)/f″(x) = 2 − 2/(−2) = 3; f(u) = 9" in worked(run_of("newton", "6x - x^2", 0, 4, True))


@pytest.mark.parametrize("share", [0.3, 1e-2, 1e-5])
def test_theory_counts_the_midpoint_where_it_is_new(share):
    halvings = math.ceil(math.log2(1 / share))
    expected = {
        "golden": math.ceil(math.log(1 / share, PHI)) + 2,
        "dichotomy": 2 * math.ceil(math.log2((1 - share / 2) / (share / 2))) + 1,  # δ = ε/2
        "halving": 2 * halvings + 1,
        "bisection": halvings,
        "brent": None,
    }
    assert {
        name: predicted_evaluations(run_of(name, "exp(x) - 2x", 0, 1, share=share)) for name in expected
    } == expected


def test_many_tolerances_go_on_in_another_table():
    run, costs = run_of("halving", "(x - 0.3)^2", 0, 1), Costs()
    tolerances = [0.5**k for k in range(1, 9)]
    for entry in Comparison(run.problem, run.settings.options, [run.settings.method], tolerances).entries():
        costs.add(entry)
    first, second = costs.blocks()[2:]
    cells = [table.rows[0][column.name] for table in (first, second) for column in table.columns[1:]]
    assert cells == [f"{2 * k + 1} ({2 * k + 1})" for k in range(1, 9)]
