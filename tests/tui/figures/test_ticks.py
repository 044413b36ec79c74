import pytest

from lineopt_tui.figures.ticks import Axis, ticks


def test_a_logarithmic_axis_is_labelled_with_powers_of_ten():
    found = ticks(Axis(-6, 0, scale="log"), 3, 5)
    assert [float(tick.label) for tick in found] == [1e-6, 1e-4, 1e-2, 1]
    assert [tick.share for tick in found] == pytest.approx([0, 1 / 3, 2 / 3, 1])


def test_an_axis_of_counts_has_no_fractions():
    assert [tick.label for tick in ticks(Axis(0, 2, scale="count"), 10, 5)] == ["0", "1", "2"]
