"""An audit as a sheet."""

from typing import Any

from lineopt_core.checking.audit import Audit
from lineopt_core.errors import printable
from lineopt_core.methods import METHODS
from lineopt_core.text.messages import Message

from .blocks import Column, Row, Sheet, Table
from .statement import Statement

_COLUMNS = (Column("line", "line", "count"), Column("code", "code", "text"), Column("message", "message", "text"))
_MOST_SHOWN = 10


def convention(audit: Audit) -> str:
    if not (case := audit.case):
        return ""
    after, before = (
        Message("a row shows the interval after its cut"),
        Message("a row shows the interval before its cut"),
    )
    has_probes = any(column is not None for column in case.columns)
    rows = str(after if case.after else before) if has_probes else ""
    return "; ".join(filter(None, (case.rule.convention, rows)))


def reading(audit: Audit) -> list[Message]:
    """How the table was understood, so that nothing passes unchecked in silence."""
    layout, terms = audit.layout, convention(audit)
    names = [printable(layout.name(column)) for column in range(len(layout.roles))]
    if audit.case:
        title = METHODS[audit.case.rule.method].title
        method = Message("Method: {method}.", method=f"{title} ({terms})" if terms else title)
    else:
        method = Message("Method: none that lineopt names, so only what holds for every method is checked.")
    columns = ", ".join(names[index] for index in sorted(audit.checked))
    checked = Message("Checked {rows:row|rows} of {columns}.", rows=len(layout.table.lines), columns=columns)
    rest = [names[i] for i, role in enumerate(layout.roles) if i not in audit.checked and role not in ("k", "ignored")]
    return [method, checked + Message("Not checked: {rest}.", rest=", ".join(rest)) if rest else checked]


def _outcome(audit: Audit) -> Message:
    count = len(audit.faults)
    if count > _MOST_SHOWN:
        return Message(
            "The table has {count:fault|faults}; the first {shown} are below.", count=count, shown=_MOST_SHOWN
        )
    if count:
        return Message("The table has {count:fault|faults}.", count=count)
    if audit.case:
        return Message("The table is right.")
    if audit.cuts:
        return Message("No fault was found. With no method known, its probes and cuts were not checked; see --method.")
    return Message(
        "No fault was found in its values. It shows no interval, so nothing else was checked; see --columns."
    )


def audit_sheet(audit: Audit) -> Sheet:
    problem, lines, outcome = audit.truth.problem, audit.layout.table.lines, _outcome(audit)
    rows: list[Row] = [
        {"line": lines[one.row], "code": one.code, "message": printable(one.message)} for one in audit.faults
    ]
    faults = [Message("Line {line} ({code}): {message}", **row) for row in rows[:_MOST_SHOWN]]

    def record() -> dict[str, Any]:
        method = audit.case.rule.method if audit.case else None
        head = {
            "problem": Statement(problem).record(),
            "ok": not rows,
            "method": method,
            "convention": convention(audit),
        }
        return head | {"faults": rows}

    return Sheet([Statement(problem), *reading(audit), outcome, *faults], Table(_COLUMNS, rows), record, [outcome])
