import os
import subprocess
import sys
from pathlib import Path

import pytest

from lineopt_core.inputs.arguments import read_arguments
from lineopt_tui.cli.arguments import command_for

SQUARE = ["(x-8)^2", "-2", "20"]
pytestmark = pytest.mark.slow


def process(*words, before="pass", **how):
    program = f"import sys; {before}; from lineopt_tui.cli import main; sys.exit(main())"
    return subprocess.run([sys.executable, "-c", program, *words], capture_output=True, text=True, **how)


@pytest.mark.skipif(os.name != "posix", reason="needs preexec_fn")
@pytest.mark.parametrize(
    ("closed", "words", "status", "said"),
    [
        (1, ["run", *SQUARE], 2, "output: it is closed"),
        (1, ["-h"], 2, "output: it is closed"),
        (1, ["run", *SQUARE, "-o", "out.csv"], 0, "Wrote out.csv"),
        (2, ["compare", *SQUARE, "-o", "out.csv"], 0, ""),
        (2, ["run", "x +"], 2, ""),
        (0, ["check", "-", *SQUARE], 2, "input: it is closed"),
    ],
)
def test_a_closed_stream(closed, words, status, said):
    done = process(*words, preexec_fn=lambda: os.close(closed))
    assert (done.returncode, done.stdout, said in done.stderr) == (status, "", True)


def test_a_report_needs_no_plotext():
    done = process("report", *SQUARE, "--methods", "golden", "-o", "lab", before="sys.modules['plotext'] = None")
    assert done.returncode == 0, done.stderr
    assert Path("lab/golden.png").exists()


@pytest.mark.parametrize(
    ("platform", "formula"), [("win32", '"|x| + x^2"'), ("linux", "'|x| + x^2'"), ("darwin", "'|x| + x^2'")]
)
def test_the_command_that_reopens_is_quoted_for_the_shell(monkeypatch, platform, formula):
    problem, settings = read_arguments("abs(x) + x²", -0.5, 2, method="golden")
    monkeypatch.setattr("sys.platform", platform)
    assert command_for(problem, settings) == f"lineopt {formula} -0.5 2 --method golden"


def test_a_run_that_is_proved_imports_nothing_heavy():
    program = "import sys; from lineopt_tui.cli import main; main(['run', 'cos x', '0', '6']); print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout.split()
    assert b"Proved:" in printed
    assert {b"numpy", b"textual", b"matplotlib"}.isdisjoint(printed)
