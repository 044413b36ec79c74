from pathlib import Path

import pytest

# Interval halving of 1000x² on [−8, 8]; one value of f is left open, which is 1000 · 4² = 16000.
TABLE = """k;a;b;x1;x2;x3;f(x1);f(x2);f(x3)
1;-8.0;8.0;-4.000000;0.000000;4.000000;{};0.0;16000.0
2;-4.0;4.0;-2.000000;0.000000;2.000000;4000.0;0.0;4000.0
3;-2.0;2.0;-1.000000;0.000000;1.000000;1000.0;0.0;1000.0
"""


@pytest.fixture
def faults(lineopt):
    def check(table, formula):
        Path("table.csv").write_text(table, "utf-8")
        found = lineopt("check", "table.csv", formula, -8, 8, "--format", "json").json
        return [(fault["line"], fault["code"]) for fault in found["faults"]]

    return check


@pytest.mark.parametrize("cell", ["16 000", "16,000", "16'000.0", "16.000,0", "1.6E+04", "1,6·10^4", "1.6е4"])
def test_a_number_is_read_however_it_is_printed(faults, cell):
    assert faults(TABLE.format(cell), "1000x^2") == []
    assert faults(TABLE.format(cell.replace("6", "9")), "1000x^2") == [(2, "value")]


@pytest.mark.parametrize(("cell", "expected"), [("16000.1", []), ("16000.0", []), ("16000.4", [(2, "value")])])
def test_digits_may_be_rounded_or_cut_off_but_not_wrong(faults, cell, expected):
    assert faults(TABLE.format(cell), "1000x^2 + 0.09") == expected
