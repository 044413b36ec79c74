"""The compare screen's ranking and charts. Each takes the entries in their ranking, and the selected one's index."""

from collections.abc import Sequence

from lineopt_core.coursework.comparison import Entry
from lineopt_core.coursework.convergence import Count
from lineopt_core.documents.blocks import Column
from lineopt_core.documents.comparison import ranking, trouble
from lineopt_core.search import Problem
from lineopt_core.text.messages import Message
from lineopt_tui.figures import terminal
from lineopt_tui.figures.comparison import badge, colour, convergence_figure, cost_figure
from lineopt_tui.figures.figure import Figure, Span, around
from lineopt_tui.figures.graph import graph, mark_on
from lineopt_tui.terminal.grid import Area

from . import panels

NAMES_WIDTH = 14
_RANKING_WIDTH = 92


def paint_names(area: Area, ranked: Sequence[Entry], selected: int, shown: range) -> None:
    for y, index in enumerate(shown):
        method, lit = ranked[index].method, " selected" * (index == selected)
        area.put(
            0,
            y,
            f"{'▶' if lit else ' '} {badge(method)} {method.name}".ljust(NAMES_WIDTH - 1),
            colour(method) + lit,
        )
        area.part(0, y, area.width, 1).clickable(f"highlight({index - selected})")


def paint_ranking(area: Area, ranked: Sequence[Entry], selected: int) -> None:
    listing, note = area.rows(-2)
    shown, table = panels.page(selected, len(ranked), listing.height - 1), ranking(ranked)
    rows = [{**table.rows[i], "method": f"{badge(ranked[i].method)} {ranked[i].method.name}"} for i in shown]

    if (room := area.width - _RANKING_WIDTH) > 20:
        table = table._replace(columns=[*table.columns, Column("why", Message("why it ended"), "text", 20)])
        rows = [row | {"why": area.shortened(_why(ranked[i]), room)} for i, row in zip(shown, rows, strict=True)]

    def colour_of(index: int, column: str) -> str:
        if column == "status":
            return "error" if not ranked[index].answered else "warning" if trouble(ranked[index]) else "interval"
        return colour(ranked[index].method) if column == "method" else "dim" if column == "why" else "text"

    panels.table(listing, table._replace(rows=rows), shown, selected, colour_of, lambda i: f"highlight({i - selected})")
    entry = ranked[selected]
    place = Message("{number} of {count}", number=selected + 1, count=len(ranked))
    note.inset().write([(f"{place}, {entry.method.name}: {_why(entry)}", "warning" if trouble(entry) else "dim")])


def _why(entry: Entry) -> str:
    return doubt[1] if (doubt := trouble(entry)) else str(entry.reason)


def paint_endings(
    area: Area, problem: Problem, whole: tuple[float, float], ranked: Sequence[Entry], selected: int
) -> None:
    """Where on the curve each method ended."""
    answers = [(entry.outcome.x, entry) for entry in ranked if entry.outcome and entry.answered]
    x = around(min([whole[0], *(x for x, _ in answers)]), max([whole[1], *(x for x, _ in answers)]), 0)
    marks = [mark_on(problem, at, 0, "probe", "●", badge(entry.method)) for at, entry in answers]
    marks += [mark_on(problem, at, 0, "good", "★") for at, entry in answers if entry is ranked[selected]]
    terminal.draw(area, graph(problem, x, terminal.samples(area), 0, marks))


def paint_convergence(area: Area, ranked: Sequence[Entry], selected: int, by: Count, count: int) -> None:
    figure, own = convergence_figure(ranked, by), convergence_figure([ranked[selected]], by)
    theory = [curve._replace(label=str(Message("theory"))) for curve in own.curves if curve.dashed]
    curves = [*theory, *(curve for curve in figure.curves if not curve.dashed)]
    rules = [Span(count, count, "faint")] if count else []
    _paint_chart(area, figure._replace(curves=curves, rules=rules), ranked, selected)


def paint_cost(area: Area, ranked: Sequence[Entry], selected: int, by: Count, entries: Sequence[Entry]) -> None:
    _paint_chart(area, cost_figure(entries, by), ranked, selected)


def _paint_chart(area: Area, figure: Figure, ranked: Sequence[Entry], selected: int) -> None:
    chart, legend = area.columns(max(area.width - NAMES_WIDTH - 1, 0), gap=1)
    title, chart = chart.rows(1)  # a line of its own, where no curve's label can run into it
    title.put(1, 0, figure.y.label, "dim")
    method = ranked[selected].method
    curves = sorted(figure.curves, key=lambda curve: curve.label == method.name)
    # "strong" has a stroke of its own in ASCII. Once drawn, the curve takes the colours of its line in the legend.
    curves = [curve._replace(colour="strong") if curve.label == method.name else curve for curve in curves]
    marks = [mark._replace(glyph="●", label=mark.glyph) for mark in figure.marks]
    plot = terminal.draw(chart, figure._replace(curves=curves, marks=marks, y=figure.y._replace(label="")))
    plot.recolour("strong", f"{colour(method)} selected")
    paint_names(legend, ranked, selected, panels.page(selected, len(ranked), legend.height))
