from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.color import ColorSystem

from lineopt_core import minimize
from lineopt_tui.figures.braille import braille
from lineopt_tui.figures.figure import Axis, Curve, around
from lineopt_tui.figures.ticks import ticks
from lineopt_tui.figures.window import window
from lineopt_tui.terminal import colours

UNIT = Axis(0, 1)


def test_ticks_are_round_and_become_offsets():
    assert [tick.label for tick in ticks(Axis(-2, 20), 5, 5)] == ["0", "5", "10", "15", "20"]
    assert [tick.label for tick in ticks(Axis(8 - 3e-7, 8 + 3e-7), 3, 5)] == ["-2e-7", "8", "+2e-7"]


@given(st.floats(-1e300, 1e300), st.floats(0, 1e300), st.integers(0, 12))
def test_every_tick_says_where_it_stands(low, length, most):
    axis = around(low, low + length, 0)
    found = ticks(axis, most, 5)
    base = sum(Decimal(tick.label) for tick in found if tick.is_base)
    assert len(found) >= 2
    for tick in found:
        value = Decimal(tick.label) + (0 if tick.is_base else base)
        share = (value - Decimal(axis.low)) / (Decimal(axis.high) - Decimal(axis.low))
        assert float(share) == pytest.approx(tick.share, abs=1e-6)


@given(st.lists(st.floats() | st.floats(0, 1), max_size=12))
def test_no_value_takes_a_curve_out_of_its_cells(ys):
    cells = braille(Curve(np.linspace(0, 1, len(ys)), np.array(ys), "curve"), UNIT, UNIT, 9, 4)
    assert all(0 <= x < 9 and 0 <= y < 4 for x, y, _ in cells)


def test_a_line_is_broken_where_it_has_no_value():
    curve = Curve(np.array([0, 0.15, 0.5, 0.85, 1]), np.array([0, 0, np.nan, 1, 1]), "curve")
    assert {cell[:2] for cell in braille(curve, UNIT, UNIT, 10, 4)} == {(0, 3), (1, 3), (8, 0), (9, 0)}


def test_the_window_holds_each_step_and_moves_in_jumps():
    run = minimize("(x - 8)^2", -2, 20, eps=1e-13)
    views = [window(run.steps, step.k, (-2, 20), run.problem) for step in run.steps]
    for step, view in zip(run.steps[1:], views[1:], strict=True):
        assert view.low <= step.before[0] < step.before[1] <= view.high
        assert view.high - view.low < 6 * step.length
    assert len(set(views)) < 0.6 * len(views)


@pytest.mark.parametrize("theme", [colours.DARK, colours.LIGHT], ids=lambda theme: theme.name)
def test_grey_backgrounds_stay_grey_in_256_colours(theme):
    backgrounds = [colours.style(colour, theme.dark).bgcolor for colour in ("bar", "shade")]
    assert all(colour.downgrade(ColorSystem.EIGHT_BIT).number >= 232 for colour in backgrounds)
