import re
import sys
from pathlib import Path

import pytest


@pytest.fixture
def rows_in_report(lineopt, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)  # as if it were not installed

    def numbered_rows(*options):
        assert lineopt("report", "(x - 1)^2", 0, 8, *options, "-o", "lab").status == 0
        return [int(k) for k in re.findall(r"(?m)^\| +(\d+) \|", Path("lab/report.md").read_text("utf-8"))]

    return numbered_rows


def test_the_table_is_that_of_the_finest_tolerance(rows_in_report):
    assert rows_in_report("--methods", "halving", "--eps", "2,0.5,1") == [0, 1, 2, 3, 4]  # 8 / 2⁴ = 0.5


def test_a_long_table_is_cut_short_in_the_text_but_not_in_its_csv(rows_in_report):
    assert rows_in_report("--methods", "uniform", "--evaluations", 250) == list(range(200))
    assert len(Path("lab/uniform.csv").read_text().splitlines()) > 250
