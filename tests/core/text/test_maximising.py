"""Words and signs are turned round when the maximum is sought."""

import re

from lineopt_core import minimize


def test_a_comparison_in_an_explanation_is_true():
    # On [0, 4] the first probes are 1.528 and 2.472, where 10 − (x − 1)² is 9.72 and 7.83.
    explanation = minimize("10 - (x - 1)^2", 0, 4, maximize=True).steps[1].explanation
    assert re.search(r"9\.72[^<>≤≥]*[>≥][^<>≤≥]*7\.83|7\.83[^<>≤≥]*[<≤][^<>≤≥]*9\.72", explanation)


def test_analyze_speaks_of_maxima(lineopt):
    out = lineopt("analyze", "sin x", 0, 10, "--maximize").out
    assert ("maxima" in out, "minima" in out) == (True, False)
