"""Someone's table in the stepper, with what should have happened under each wrong row."""

from lineopt_core.checking.audit import Audit
from lineopt_core.checking.replay import replayed
from lineopt_core.documents.blocks import Column, Row, Table
from lineopt_core.documents.check import convention, reading
from lineopt_core.methods import METHODS
from lineopt_core.text.messages import Message, Text
from lineopt_tui.figures.figure import Figure, Span
from lineopt_tui.figures.graph import mark_on
from lineopt_tui.terminal.grid import Area, Phrase
from lineopt_tui.terminal.keys import AT_HOME, STEPPING, TRAIL, ZOOM, Key
from lineopt_tui.widgets import panels

from .step_screen import StepScreen
from .trace import Trace

_SHOULD_BE = Message("should be")


class CheckScreen(StepScreen):
    KEYS = (
        *STEPPING,
        Key("enter", "next_fault", Message("Go to the next fault"), Message("next fault")),
        ZOOM,
        TRAIL,
        *AT_HOME,
    )

    def __init__(self, audit: Audit) -> None:
        problem = audit.truth.problem
        super().__init__(Trace(problem, (problem.a, problem.b)))
        self._audit, self._faults, self.trail = audit, {fault.row: fault for fault in audit.faults}, False
        for step in replayed(audit):
            self.trace.add(step)
        self.k = min(self._faults, default=0)

    @property
    def status(self) -> Text:
        return Message("{count:fault|faults}  {step}", count=len(self._faults), step=super().status)

    @property
    def lesson(self) -> tuple[Text, list[Text]]:
        how = Message(
            "Each cut is judged from the table's own interval before it, so one slip does not condemn what follows."
        )
        return Message("Checking a table"), [*reading(self._audit), how]

    def words(self) -> list[Phrase]:
        line = self._audit.layout.table.lines[self.k]
        if fault := self._faults.get(self.k):
            return [(Message("✗ Line {line}: {fault}", line=line, fault=fault.message), "error")]
        if self.k > min(self._faults, default=self.k):
            return [(Message("Line {line} has no new fault, but it comes after one.", line=line), "text")]
        return [(Message("✓ Line {line} is right.", line=line), "good"), (reading(self._audit)[0], "dim")]

    def figure(self, samples: int) -> Figure:
        figure, fault, roles = super().figure(samples), self._faults.get(self.k), self._audit.layout.roles
        if not fault or fault.code not in ("probe", "cut", "wrong-side"):
            return figure
        places = [float(text) for text in fault.should.values()]
        if any(roles[column] in ("a", "b") for column in fault.should):
            return figure._replace(rungs=[Span(min(places), max(places), "good", str(_SHOULD_BE))])
        return figure._replace(marks=[*figure.marks, mark_on(self.problem, places[0], 0, "good", "★", str(_SHOULD_BE))])

    def paint_table(self, area: Area) -> None:
        top, body = area.rows(1)
        table, fault = self._audit.layout.table, self._faults.get(self.k)
        case = self._audit.case
        panels.rule(top, METHODS[case.rule.method].title if case else Message("The table"), convention(self._audit))
        should = {str(column): text for column, text in fault.should.items()} if fault else {}
        page = panels.page(self.k, self.last + 1, body.height - 2)
        rows: list[Row] = [
            {"line": str(table.lines[k])}
            | {str(i): cell.text for i, cells in enumerate(table.columns) if (cell := cells[k])}
            for k in page
        ]
        shown = list(page)
        if should:
            rows.insert(self.k - page.start + 1, {"line": str(_SHOULD_BE)} | should)
            shown.insert(self.k - page.start + 1, -1)
        columns = [Column("line", Message("line"), "printed")]
        for index, (header, role) in enumerate(zip(table.headers, self._audit.layout.roles, strict=True)):
            rank = (
                0
                if str(index) in should
                else 1
                if role in ("a", "b")
                else index + (2 if index in self._audit.checked else 99)
            )
            columns += [Column(str(index), header or role or "", "printed", rank)] * any(table.columns[index])

        def colour(k: int, column: str) -> str:
            wrong = self._faults.get(k)
            return "good" if k < 0 else "error" if wrong and column in ("line", *map(str, wrong.should)) else "text"

        panels.table(body, Table(columns, rows), shown, self.k, colour, lambda k: f"select({k if k >= 0 else self.k})")

    def action_next_fault(self) -> None:
        self.action_select(min((k for k in self._faults if k > self.k), default=min(self._faults, default=self.k)))
