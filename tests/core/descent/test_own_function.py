"""A callable or a costly f is called only as often as the descent says."""

import math
from pathlib import Path

import pytest
from pytest import approx

from lineopt_core import InputError, descend
from lineopt_core.methods.lines import SEARCHES


class Counted:
    calls = slopes = 0

    def __call__(self, x):
        self.calls += 1
        return x[0] * math.log(x[0]) + (x[1] - x[0]) ** 2

    def gradient(self, x):
        self.slopes += 1
        return [math.log(x[0]) + 1 - 2 * (x[1] - x[0]), 2 * (x[1] - x[0])]


@pytest.mark.parametrize("has_gradient", [False, True])
@pytest.mark.parametrize("method", SEARCHES)
def test_a_search_is_shown_for_free(method, has_gradient):
    for direction in ("steepest", "coordinate", "newton"):
        f = Counted()
        gradient = f.gradient if has_gradient else None
        run = descend(f, [2, 1], direction=direction, method=method, gradient=gradient, iterations=4)
        slopes = f.slopes
        assert all(step.search.steps for step in run.steps if step.line)
        assert (f.calls, f.slopes) == (run.evaluations, slopes)


@pytest.mark.parametrize("budget", [1, 4, 5, 6, 50])
def test_a_budget_is_kept(budget):
    f = Counted()
    run = descend(f, [2, 1], evaluations=budget)
    assert (run.status, f.calls, run.evaluations) == ("budget", budget, budget)


@pytest.mark.parametrize("gradient", [[1, 2], lambda x: [1], lambda x: "steep", lambda x: None])
def test_a_gradient_that_is_none(gradient):
    with pytest.raises(InputError):
        descend(Counted(), [2, 1], gradient=gradient)


@pytest.mark.parametrize("start", ["3", "3,1"])
def test_a_journal_pays_once(lineopt, start):
    Path("own.py").write_text("def f(x):\n    open('calls', 'a').write('.')\n    return ((x - 2)**2).sum()\n")
    words = "run", "--function", "own.py:f", "--from", start, "--method", "wolfe", "--journal", "j.csv"
    first, second = (lineopt(*words, "--format", "json").json for _ in range(2))
    assert first["x"] == second["x"] == approx([2] * len(start.split(",")))
    assert 0 < len(Path("calls").read_text()) <= first["evaluations"]


def test_a_breakdown_in_a_search_ends_the_descent(lineopt):
    Path("own.py").write_text("def f(x):\n    if x[0] < 0:\n        raise RuntimeError('jammed')\n    return x @ x\n")
    run = lineopt("run", "--function", "own.py:f", "--from", "3,1", "--format", "json").json
    assert (run["status"], "jammed" in run["message"]) == ("undefined", True)
