"""Figures printed in textbooks, manuals and lab reports; published.json names the source of each."""

import json
from pathlib import Path

import pytest

from lineopt_core import minimize

CASES = json.loads(Path(__file__).with_name("published.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_printed_figures_are_reproduced(case):
    run = minimize(**case["problem"])

    def as_printed(figures):
        return pytest.approx(figures, rel=0, abs=case["within"])

    assert not run.status.failed
    assert run.evaluations <= case.get("evaluations_at_most", run.evaluations)
    for step, ends in zip(run.steps[1:], case.get("intervals", []), strict=False):
        assert [step.a, step.b] == as_printed(ends)
    assert run.iterations >= len(case.get("intervals", []))
    if "final_interval" in case:
        assert [run.steps[-1].a, run.steps[-1].b] == as_printed(case["final_interval"])
    tried = iter(step.values.get("u") for step in run.steps)
    for point in case.get("points", []):
        assert as_printed(point) in tried  # which also holds them to their order
    if "ratio" in case:
        assert [step.ratio for step in run.steps[1:]] == pytest.approx([case["ratio"]] * run.iterations, abs=1e-4)
    for name in {"iterations", "derivative_evaluations", "status"} & case.keys():
        assert getattr(run, name) == case[name]
    for name in {"x", "f"} & case.keys():
        assert getattr(run, name) == pytest.approx(case[name], rel=0, abs=case[f"{name}_within"])
