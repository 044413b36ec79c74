"""What docs/commands.md says of streams, exit statuses and options that exclude each other."""

import io
import sys
from pathlib import Path

import pytest

SQUARE = ("(x - 1)^2", 0, 8)


def test_an_interrupt_exits_130_and_leaves_no_file(lineopt, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("os.fsync", interrupt)
    assert lineopt("run", *SQUARE, "-o", "out.csv") == (130, "", "")
    assert not list(Path().iterdir())


@pytest.mark.parametrize(("methods", "status"), [("newton", 1), ("newton,golden", 0)])
def test_compare_fails_only_if_every_method_does(lineopt, methods, status):
    assert lineopt("compare", "-x^2", -1, 2, "--methods", methods).status == status


def test_check_reads_standard_input(lineopt, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"a,b\n0.0,8.0\n0.0,4.0\n0.0,2.0\n")))
    assert lineopt("check", "-", *SQUARE, "--format", "json").json["ok"]


def test_a_dash_is_standard_output(lineopt):
    assert lineopt("run", *SQUARE, "--format", "csv", "-o", "-").out.startswith("k,a,b,")
    assert not list(Path().iterdir())


def test_warnings_are_told_when_the_result_goes_to_a_file(lineopt):
    status, out, err = lineopt("run", "x", 0, 1, "-o", "out.json")
    assert (status, out, "boundary" in err) == (0, "", True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [(("--decimal-comma", "--format", "json"), "--decimal-comma"), (("--example", "well"), "--example")],
)
def test_options_that_conflict_are_refused(lineopt, options, cause):
    status, out, err = lineopt("run", *SQUARE, *options)
    assert (status, out, cause in err) == (2, "", True)


def test_a_report_takes_decimal_commas(lineopt, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)  # as if it were not installed
    lineopt("report", *SQUARE, "--methods", "halving", "--eps", 0.5, "--decimal-comma", "-o", "lab")
    assert "halving;0,5;4;" in Path("lab/summary.csv").read_text()
    assert "0;0,0;8,0;" in Path("lab/halving_0.5.csv").read_text()
