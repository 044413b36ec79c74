import re
import sys
from itertools import pairwise
from pathlib import Path

import pytest

SQUARE = ("(x - 1)^2", 0, 8)
BOWL = ("x^2 + 10y^2", "--from", "10,1")
either_kind = pytest.mark.parametrize(
    "problem", [(*SQUARE, "--methods", "golden,newton"), BOWL], ids=["one", "several"]
)


@pytest.fixture
def report(lineopt, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)  # as if it were not installed

    def paragraphs(*arguments):
        assert lineopt("report", *arguments, "-o", "lab").status == 0
        return Path("lab/report.md").read_text("utf-8").split("\n\n")

    return paragraphs


def numbered_rows(paragraphs):
    return [int(k) for k in re.findall(r"(?m)^\| +(\d+) \|", "\n".join(paragraphs))]


def test_the_table_is_that_of_the_finest_tolerance(report):
    assert numbered_rows(report(*SQUARE, "--methods", "halving", "--eps", "2,0.5,1")) == [0, 1, 2, 3, 4]  # 8 / 2⁴ = 0.5


def test_a_long_table_is_cut_short_in_the_text_but_not_in_its_csv(report):
    assert numbered_rows(report(*SQUARE, "--methods", "uniform", "--evaluations", 250)) == list(range(200))
    assert len(Path("lab/uniform.csv").read_text().splitlines()) > 250


@either_kind
def test_every_table_has_a_numbered_caption_of_its_own(report, problem):
    captions = [before for before, one in pairwise(report(*problem)) if one.startswith("|")]
    numbers, words = zip(*(caption.split(". ", 1) for caption in captions), strict=True)
    assert list(numbers) == [f"Table {number}" for number in range(1, len(captions) + 1)]
    assert len(set(words)) == len(words) > 3


@either_kind
def test_a_heading_is_not_repeated_under_itself(report, problem):
    pairs = [(one[3:].partition(" + ")[0], after) for one, after in pairwise(report(*problem)) if one.startswith("## ")]
    assert [title for title, after in pairs if after.startswith(title)] == []


@pytest.mark.parametrize(
    "problem",
    [
        (*SQUARE, "--methods", "all", "--eps", 0.1, "--delta", 0.01, "--lipschitz", 20),
        ("x^4 - x^2", 0, 2, "--methods", "newton,golden", "--x0", 0.1),  # f″ < 0 there, so Newton fails
        (*BOWL, "--directions", "all", "--methods", "golden,wolfe", "--iterations", 3, "--line-eps", "0.1,0.01"),
    ],
)
def test_a_russian_report_has_no_word_in_latin_letters(report, problem):
    prose = " ".join(one for one in report(*problem, "--lang", "ru") if not one.startswith("$$"))
    assert set(re.findall("[A-Za-z]{3,}", prose)) <= {"BFGS"}


def test_a_descent_has_its_gradient_and_its_first_steps(report):
    text = "\n".join(report(*BOWL, "--directions", "steepest"))
    assert all(part in text for part in (r"\frac{\partial f}{\partial y} = 20 y", "∇f(X₀) = (20, 20)", "X₂ = X₁ + α·p"))


@pytest.mark.parametrize(("methods", "is_named"), [("golden", False), ("golden,wolfe", True)])
def test_the_only_line_search_is_not_repeated_in_each_row(report, methods, is_named):
    tables = [one for one in report(*BOWL, "--directions", "newton", "--methods", methods) if one.startswith("|")]
    assert any("Golden section" in table for table in tables) == is_named
