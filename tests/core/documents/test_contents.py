import re

import pytest

# f′ = 12x(x + 1)(x − 2): the minima are f(2) = −32 and f(−1) = −5.
TWO_VALLEYS = ("3x^4 - 4x^3 - 12x^2", -2, 3)


@pytest.mark.parametrize(("x0", "number"), [(2.2, 1), (-1.2, 2)])
def test_compare_numbers_the_minimum_that_was_reached(lineopt, x0, number):
    (run,) = lineopt("compare", *TWO_VALLEYS, "--methods", "newton", "--x0", x0, "--format", "json").json["runs"]
    assert run["minimum"] == number


def test_a_doubt_takes_the_place_of_converged_in_the_table(lineopt):
    out = lineopt("compare", *TWO_VALLEYS, "--methods", "newton", "--x0", -1.2).out
    assert re.search(r"(?m)^newton +\d.*local-only", out)


@pytest.mark.parametrize(("goal", "first"), [((), "minimum"), (("--maximize",), "maximum")])
def test_analyze_lists_first_what_is_sought(lineopt, goal, first):
    assert lineopt("analyze", *TWO_VALLEYS, *goal, "--format", "csv").out.splitlines()[1].startswith(first)


def test_latex_states_the_goal_and_writes_powers_of_ten(lineopt):
    out = lineopt("run", "x(2 - x)", 0, 8, "--maximize", "--eps", "2e-7", "--iterations", 2, "--format", "latex").out
    assert r"\to \max" in out
    assert re.search(r"2\W*cdot\W*10\^\{-7\}", out)


def test_a_markdown_table_has_its_rule_and_rows_of_one_width(lineopt):
    out = lineopt("run", "|x - 1|", 0, 8, "--method", "halving", "--eps", 2, "--format", "markdown").out
    head, rule, *rows = (line.split("|")[1:-1] for line in out.splitlines() if line.startswith("|"))
    assert all(re.fullmatch(r" *:?-+:? *", cell) for cell in rule)
    assert [len(row) for row in (rule, *rows)] == [len(head)] * 4
