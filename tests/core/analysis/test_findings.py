import math

import pytest

from lineopt_core import minimize, review


def test_the_best_extremum_of_each_kind_comes_first(lineopt):
    found = lineopt("analyze", "x^3 - 3x", -1.5, 3, "--format", "json").json
    assert [one["f"] for one in found["minima"]] == pytest.approx([-2, 1.125])
    assert [one["f"] for one in found["maxima"]] == pytest.approx([18, 2])


@pytest.mark.parametrize("formula", ["1/x", "1/(x^2 - 0.5)"])
def test_a_pole_is_no_inflection(lineopt, formula):
    assert lineopt("analyze", formula, -1, 2, "--format", "json").json["inflections"] == []


def test_one_minimum_beside_a_pit_is_not_unimodal(lineopt):
    found = lineopt("analyze", "1/x", -1, 1, "--format", "json").json
    assert ([one["x"] for one in found["minima"]], found["unimodal"]) == ([1], False)


def test_with_no_lowest_point_there_is_no_error():
    assert review(minimize("x + 1/x", -1, 5)).error is None


@pytest.mark.parametrize("x0", [3, 9])
def test_either_of_two_equal_minima_is_right(x0):
    found = review(minimize("cos x", 1, 4 * math.pi - 1, method="newton", x0=x0))
    assert found.error < 1e-6
    assert [warning.code for warning in found.warnings] == ["not-unimodal"]


def test_a_warning_speaks_of_what_is_sought():
    (warning,) = review(minimize("x", 0, 1, maximize=True)).warnings
    assert ("maxim" in warning.message, "minim" in warning.message) == (True, False)
