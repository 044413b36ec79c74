"""What a descent gives out is kept for good. These lists may grow, and may never lose or reorder anything."""

import inspect
import json

import pytest

from lineopt_core import descend, descent_steps

BOWL = "run", "x^2 + 4y^2", "--from", "2,1"


@pytest.mark.parametrize("function", [descend, descent_steps])
def test_the_arguments(function):
    names = (
        "f start direction method gradient eps stop line_eps step delta cut c1 c2 shrink along iterations evaluations "
        "maximize params"
    )
    assert list(inspect.signature(function).parameters) == names.split()


def test_the_attributes():
    run = descend("x^2 + 4y^2", [2, 1], direction="newton", method="fixed")
    assert (run.x, run.f, run.status, run.iterations, run.evaluations) == ((0, 0), 0, "converged", 1, 2)
    assert (run.derivative_evaluations, bool(run.message)) == (3, True)
    step = run.steps[1]
    assert (step.k, step.x, step.f, step.gradient, step.alpha, step.evaluations) == (1, (0, 0), 0, (0, 0), 1, 2)
    assert (step.direction, step.search.x, bool(step.explanation)) == ((-2, -1), 1, True)


def test_steps_are_lazy():
    descent_steps(pytest.fail, [0, 1])


def test_the_keys(lineopt):
    run = lineopt(*BOWL, "--format", "json").json
    keys = "problem direction method eps status message x f iterations evaluations derivative_evaluations error"
    assert run.keys() >= {*keys.split(), "warnings", "steps", "proof"}
    assert (run["problem"]["variables"], run["problem"]["from"]) == (["x", "y"], [2, 1])
    assert list(run["steps"][1]) == ["k", "x", "f", "gradient", "direction", "alpha", "evaluations", "search"]


def test_the_header(lineopt):
    assert (
        lineopt(*BOWL, "--format", "csv").out.splitlines()[0] == "k,x,y,f,gradient_norm,alpha,step_length,evaluations"
    )


@pytest.mark.parametrize(
    "words",
    [
        "x^4+y^4 --from 1,2 --method fixed",
        "ln(x)+y --from -1,1",
        "x*ln(x)+y^2 --from 2,1 --step 10",
        "sqrt(x^2+y^2) --from 0,0",
        "1e200(x^2+3y^2) --from 1,1 --iterations 2",
    ],
)
def test_a_run_with_no_finite_numbers_is_written_all_the_same(lineopt, words):
    assert json.loads(lineopt("run", *words.split(), "--format", "json").out, parse_constant=pytest.fail)
    for form in ("table", "csv", "latex", "markdown"):
        assert lineopt("run", *words.split(), "--format", form).out
