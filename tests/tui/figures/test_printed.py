"""What a report's figures show, read from matplotlib as each is saved, and from the pixels of the files."""

import io
import math
from pathlib import Path

import matplotlib.figure
import matplotlib.image
import numpy as np
import pytest

from lineopt_tui.cli import main

pytestmark = pytest.mark.slow

# x − 2√x has no value below 0, and is lowest at (1, −1).
REPORT = ["report", "x - 2sqrt(x)", "-1", "9", "--methods", "golden", "--eps", "1e-1..1e-3"]
PHI = (1 + math.sqrt(5)) / 2
CUTS = [math.ceil(math.log(10 / eps, PHI)) for eps in (1e-3, 1e-2, 1e-1)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("report")


@pytest.fixture(scope="module")
def charts(folder):
    """The axes of each figure, by the name of its file."""
    drawn, save = {}, matplotlib.figure.Figure.savefig

    def spy(figure, target, **options):
        save(figure, target, **options)
        drawn[target.getvalue() if isinstance(target, io.BytesIO) else Path(target).read_bytes()] = figure.axes[0]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(matplotlib.figure.Figure, "savefig", spy)
        assert main([*REPORT, "-o", str(folder)]) == 0
    return {file.stem: drawn[file.read_bytes()] for file in folder.glob("*.png")}


def lines(axes, label):
    return [line.get_xydata() for line in axes.lines if label in line.get_label()]


def test_no_picture_is_blank(folder, charts):
    assert len(charts) == 7
    for name in charts:
        pixels = matplotlib.image.imread(folder / f"{name}.png")[::3, ::3, :3]
        assert (np.ptp(pixels, axis=-1) > 0.3).sum() > 100, name  # coloured, as the frame and the grid are not


@pytest.mark.parametrize(
    ("name", "f"),
    [
        ("function", lambda x: x - 2 * x**0.5),
        ("golden", lambda x: x - 2 * x**0.5),
        ("derivative", lambda x: 1 - x**-0.5),
    ],
)
def test_the_curve_is_the_function(charts, name, f):
    curve = max((line.get_xydata() for line in charts[name].lines), key=len)
    xs, ys = curve[curve[:, 0] > 0.5].T
    bottom, top = charts[name].get_ylim()
    assert len(xs) > 100
    assert ys == pytest.approx(f(xs))
    assert bottom < ys.min() < ys.max() < top
    assert charts[name].get_xlim() == pytest.approx((-1, 9))


def test_the_minimum_and_the_answer_are_marked(charts):
    assert np.ravel(lines(charts["function"], "minimum")) == pytest.approx([1, -1])
    assert np.ravel(lines(charts["golden"], "answer")) == pytest.approx([1, -1], abs=1e-3)


def test_where_f_has_no_value_is_shaded(charts):
    (band,) = charts["function"].patches
    assert (band.get_x(), band.get_width()) == pytest.approx((-1, 1))


def test_the_trial_points_lie_on_the_curve(charts):
    xs, ys = np.vstack(lines(charts["golden"], "trial")).T
    assert xs[:2] == pytest.approx([9 - 10 / PHI, -1 + 10 / PHI])
    assert ys == pytest.approx(xs - 2 * xs**0.5)


def test_the_intervals_shrink_by_the_golden_ratio(charts):
    lengths = [np.ptp(rung[:, 0]) for rung in lines(charts["golden"], "interval")]
    assert lengths[:5] == pytest.approx([10 / PHI**k for k in range(5)])


@pytest.mark.parametrize(("by", "ahead"), [("iterations", 0), ("evaluations", 1)])
def test_the_descent_is_the_logarithm_of_the_length(charts, by, ahead):
    (descent,) = lines(charts[f"descent-{by}"], "Golden section")
    assert descent[1:] == pytest.approx(np.array([(k + ahead, math.log10(10 / PHI**k)) for k in range(1, CUTS[0] + 1)]))


@pytest.mark.parametrize(("by", "ahead"), [("iterations", 0), ("evaluations", 2)])
def test_the_cost_is_that_of_theory(charts, by, ahead):
    (cost,) = lines(charts[f"cost-{by}"], "Golden section")
    assert cost[:, 0] == pytest.approx([-3, -2, -1])
    assert cost[:, 1].tolist() == [cuts + ahead for cuts in CUTS]
