import pytest

from lineopt_core.inputs.arguments import read_arguments
from lineopt_core.methods import METHODS
from lineopt_core.search import solve
from lineopt_tui.terminal.grid import Area, Grid
from lineopt_tui.widgets.panels import page
from lineopt_tui.widgets.steps_table import StepsTable

PROBLEM = ("x^2 sin x", -5, -0.5)
ROWS = 5


def lines(run, k, known=None, width=80, ascii=False):
    """The table at step k, when only so many steps are `known`."""
    steps, grid = run.steps[:known], Grid(width, ROWS + 1, ascii)
    area = Area(grid, 0, 0, width, ROWS + 1)
    StepsTable(run.problem, run.settings, steps).paint(area, page(k, len(steps), ROWS), k)
    return ["".join(line) for line in grid.chars]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("width", "ascii"), [(80, False), (60, True), (118, False)])
def test_no_step_moves_a_column_even_while_the_run_grows(method, width, ascii):
    run = solve(*read_arguments(*PROBLEM, method=method))
    heads = {lines(run, k, known, width, ascii)[0] for k in range(len(run.steps)) for known in (k + 1, None)}
    assert len(heads) == 1


@pytest.mark.parametrize("method", ["golden", "halving", "parabola"])
def test_the_values_are_shed_last(method):
    head = lines(solve(*read_arguments(*PROBLEM, method=method)), 1, width=60)[0].split()
    assert {"k", "ratio", "f(x₁)", "f(x₂)"} <= set(head)


@pytest.mark.parametrize(("formula", "maximize", "offset"), [("5 + x", False, "+2.0e-9"), ("5 - x", True, "−2.0e-9")])
def test_a_value_that_would_look_like_the_best_is_an_offset_from_it(formula, maximize, offset):
    run = solve(*read_arguments(formula, -1, 1, method="dichotomy", delta=2e-9, eps=1e-3, maximize=maximize))
    assert f"5.0000000 {offset}" in " ".join(lines(run, 1)[2].split())


def test_a_tie_is_written_alike():
    run = solve(*read_arguments("(x - 1/3)^2 + 1/9", -2 / 3, 4 / 3, eps=0.1))
    assert lines(run, 1)[2].count(f"{(5**0.5 - 2) ** 2 + 1 / 9:.5f}") == 2
