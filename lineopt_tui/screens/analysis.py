"""f, f′ and f″, with every feature listed. Choosing a stretch makes it the interval."""

from lineopt_core.analysis.shape import Shape, shape_of
from lineopt_core.documents.analysis import features, findings, shape_sheet
from lineopt_core.documents.blocks import Table
from lineopt_core.inputs.settings import with_method
from lineopt_core.search.problem import Problem
from lineopt_core.text.numerals import inward
from lineopt_tui.dialogs.export import Export
from lineopt_tui.export.choices import sheet_offer
from lineopt_tui.figures import terminal
from lineopt_tui.figures.figure import Span, around
from lineopt_tui.figures.graph import graph, mark_on, shape_figure
from lineopt_tui.terminal.grid import Area
from lineopt_tui.terminal.keys import EXPORT, ON_A_VISIT, Key
from lineopt_tui.widgets import panels

from .full_screen import FullScreen

_GLYPHS = {"minimum": "▼", "maximum": "▲", "inflection": "◇", "undefined": "░"}


class Analysis(FullScreen):
    KEYS = (
        Key("down right space n", "move(1)", "Next feature", "feature"),
        Key("up left backspace b", "move(-1)", "Previous feature"),
        Key("home", "select(0)", "First feature"),
        Key("end", "end", "Last feature"),
        Key("enter", "choose", "Search the chosen stretch", "use this stretch"),
        EXPORT,
        *ON_A_VISIT,
    )

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._shape: Shape | None = None
        self._table = Table((), ())

    def on_mount(self) -> None:
        problem = self.problem
        self.in_background(lambda: [shape_of(problem.f, problem.a, problem.b, problem.sign, full=True)], self._take)

    def _take(self, shape: Shape) -> None:
        self._shape, self._table = shape, features(shape, self.problem.sign)

    @property
    def last(self) -> int:
        return max(len(self._table.rows) - 1, 0)

    @property
    def status(self) -> str:
        return "analysis" if self._shape else "analyzing…"

    @property
    def lesson(self) -> tuple[str, list[str]]:
        return "Analysis", [
            "The methods are sure of their answer only where f is unimodal: it falls, and then it rises. Each minimum "
            "is listed with the stretch on which it is alone, and Enter makes that stretch the interval.",
            "▼ a minimum, ▲ a maximum, ◇ an inflection, ░ no value. An end counts as an extremum. This is a search and "
            "no proof, though it follows every sign change inside the formula to the last bit.",
        ]

    def paint(self, area: Area) -> None:
        notes = [(" ".join(findings(self._shape, self.problem.sign)), "text")] if self._shape else []
        rows = min(len(self._table.rows) + 2, max(area.height // 3, 4))
        charts, rest = area.rows(-rows - min(len(area.inset().wrapped(notes)), 3))
        words, listing = rest.rows(-rows)
        words.inset().write(notes)
        large, side = charts.columns(area.width * 3 // 5 if area.width >= 70 else area.width // 2)
        for order, part in enumerate((large, *side.rows(side.height // 2))):
            self._paint_chart(part, order)
        top, body = listing.rows(1)
        panels.rule(top, "Features", aside=f"{self.k + 1} of {self.last + 1}" if self._table.rows else "")
        shown = panels.page(self.k, len(self._table.rows), body.height - 1)
        page = [
            {**row, "kind": f"{_GLYPHS[str(row['kind'])]} {row['kind']}"}
            for row in self._table.rows[shown.start : shown.stop]
        ]
        panels.table(body, self._table._replace(rows=page), shown, self.k, lambda *_: "text")

    def _paint_chart(self, area: Area, order: int) -> None:
        problem, samples = self.problem, terminal.samples(area)
        if not (self._shape and self._table.rows):
            terminal.draw(area, graph(problem, around(problem.a, problem.b, 0), samples, order))
            return
        figure, row = shape_figure(problem, self._shape, samples, order), self._table.rows[self.k]
        rules = [Span(end, end, "interval") for name in "ab" if isinstance(end := row.get(name), float)]
        marks = [mark_on(problem, x, order, "strong", "●") for x in [row.get("x")] if isinstance(x, float)]
        terminal.draw(area, figure._replace(rules=rules, marks=[*figure.marks, *marks]))

    def action_choose(self) -> None:
        row, problem = self._table.rows[self.k] if self._table.rows else {}, self.problem
        a, x, b = row.get("a"), row.get("x"), row.get("b")
        if not (isinstance(a, float) and isinstance(x, float) and isinstance(b, float)):
            self.notify("Only a minimum or a maximum has a stretch to search.", timeout=3)
            return
        a, b = (end if end in (problem.a, problem.b) else inward(end, x) for end in (a, b))
        x0 = problem.x0 if problem.x0 is not None and a <= problem.x0 <= b else None
        self.dismiss(with_method(problem._replace(a=a, b=b, x0=x0, maximize=row["kind"] == "maximum"), problem.method))

    async def action_export(self) -> None:
        if shape := self._shape:
            offer = sheet_offer("features", "Every feature", "analysis", lambda: shape_sheet(self.problem, shape))
            await self.app.push_screen(Export([offer]))
