"""The picture of one step, and of a whole run."""

import math
from collections.abc import Sequence

import numpy as np

from lineopt_core.formula.arrays import Array
from lineopt_core.search import Interval, Model, Problem, Rectangle, Run, Step
from lineopt_core.text.messages import Message

from .figure import Axis, Curve, Figure, Frame, Mark, Span, around
from .graph import graph, mark_on

_ZOOM_AT = 1 / 3  # the window is kept until the action takes up less of it than this
_MEMORY = 64  # steps after which the window is chosen afresh, so that its cost does not grow with the run
_RUNGS = 16


def window(steps: Sequence[Step], k: int, opening: Interval, problem: Problem) -> Axis:
    """What to show of the x axis. It zooms in jumps, so that the eye keeps its place."""
    view = around(*opening, 0)
    for index in range(k - k % _MEMORY, k + 1):
        if not (focus := _focus(steps, index)):
            continue
        low, high = focus
        if not (view.low <= low and high <= view.high and high - low > _ZOOM_AT * (view.high - view.low)):
            view = around(low, high, 0.1 if steps[index].length else 0.5)
            view = around(max(view.low, problem.a), min(view.high, problem.b), 0)
    return view


def _focus(steps: Sequence[Step], k: int) -> Interval | None:
    step = steps[k]
    places = [*(step.before or ()), *(step.interval or ())]
    fitted = step.move.model.through if step.move.model else ()
    if step.before:
        reach = max(places) - min(places)
        places += [x for x, _ in fitted if min(places) - reach <= x <= max(places) + reach]
    else:
        recent = steps[max(0, k - (0 if step.move.probes else 1 if fitted else 3)) : k + 1]
        places += [x for x, _ in (*fitted, *(point for one in recent for point in one.points))]
    places += [x for x, _ in step.points]
    return (min(places), max(places)) if len(set(places)) > 1 else None


def step_figure(
    problem: Problem, step: Step, x: Axis, samples: int, order: int = 0, answer: float | None = None
) -> Figure:
    """`order` is 1 for a method that works on the graph of f′."""
    move = step.move

    def mark(at: float, colour: str, glyph: str, label: str = "") -> Mark:
        return mark_on(problem, at, order, colour, glyph, label)

    marks = [mark(point.x, "model", "○") for point in (move.model.through if move.model else ())]
    if step.best and step.best not in step.points and not move.probes and answer is None:
        marks.append(mark(step.best.x, "good", "○", str(Message("best"))))
    marks += [mark(probe.x, "probe", "●", f"x{low}") for low, probe in zip("₁₂₃", move.probes, strict=False)]
    if move.trial:
        marks.append(mark(move.trial.x, "probe", "◆", "u"))
    if answer is not None:
        marks.append(mark(answer, "good", "★", "x*"))
    figure = graph(problem, x, samples, order, marks)._replace(
        bands=[Span(low, high, "dropped") for low, high in step.dropped],
        rules=[Span(end, end, "interval", name) for name, end in (("a", step.a), ("b", step.b)) if end is not None],
    )
    if move.rectangles:
        figure = _with_rectangles(figure, step, list(move.rectangles()))
    return _with_model(figure, step, move.model, samples) if move.model else figure


def _with_rectangles(figure: Figure, step: Step, rectangles: list[Rectangle]) -> Figure:
    """A floor is the reason for a step, so the chart reaches for the lowest, within reason."""
    x, y = figure.x, figure.y
    seen = [one for one in rectangles if one.x[1] > x.low and one.x[0] < x.high]
    floors, reach = [step.shown(one.f[0]) for one in seen], y.high - y.low
    y = around(max(min([y.low, *floors]), y.low - reach), min(max([y.high, *floors]), y.high + reach), 0.01, y.label)
    frames = [
        Frame(*one.x, min(map(step.shown, one.f)), max(map(step.shown, one.f)), "faint" if one.is_dropped else "model")
        for one in sorted(seen, key=lambda one: not one.is_dropped)
    ]
    return figure._replace(y=y, frames=frames, bands=(), rules=())


def _with_model(figure: Figure, step: Step, model: Model, samples: int) -> Figure:
    xs, y = figure.x.sampled(samples), figure.y
    ys = np.array([step.shown(model.at(x)) for x in xs.tolist()])
    # The model's lowest point is the reason for the step, so the chart reaches for it, within reason.
    if step.move.trial and math.isfinite(aim := step.shown(model.at(step.move.trial.x))):
        reach = y.high - y.low
        low, high = (
            max(min(y.low, aim - reach / 20), y.low - 4 * reach),
            min(max(y.high, aim + reach / 20), y.high + 4 * reach),
        )
        y = y._replace(low=low, high=high)
    return figure._replace(y=y, curves=[*figure.curves, Curve(xs, ys, "model", str(model.name), dashed=True)])


def with_trail(figure: Figure, problem: Problem, earlier: Sequence[Step], tried: Array, order: int) -> Figure:
    tried = tried[(figure.x.low <= tried) & (tried <= figure.x.high)]
    dots = Curve(tried, problem.f.on_array(tried, order), "trail")
    rungs = [Span(*step.interval, "rung", str(step.k)) for step in earlier if step.interval]
    return figure._replace(dots=dots, rungs=() if figure.frames else [*rungs, *figure.rungs])


def run_figure(run: Run, x: Axis, samples: int) -> Figure:
    """Every trial point, the successive intervals and the answer."""
    problem, order = run.problem, run.settings.method.draws
    marks = [] if run.status.failed else [mark_on(problem, run.x, order, "good", "★", "x*")]
    tried = np.array([point.x for step in run.steps for point in step.points])
    return with_trail(graph(problem, x, samples, order, marks), problem, run.steps[:_RUNGS], tried, order)
