"""An audit as a sheet."""

from typing import Any

from lineopt_core.checking.audit import Audit
from lineopt_core.errors import printable
from lineopt_core.methods import METHODS
from lineopt_core.search.problem import Problem
from lineopt_core.text.numerals import counted

from .blocks import Column, Row, Sheet, Table
from .run import problem_record

_COLUMNS = (Column("line", "line", "count"), Column("code", "code", "text"), Column("message", "message", "text"))
_MOST_SHOWN = 10


def convention(audit: Audit) -> str:
    if not (case := audit.case):
        return ""
    has_probes = any(column is not None for column in case.columns)
    rows = f"a row shows the interval {'after' if case.after else 'before'} its cut" if has_probes else ""
    return "; ".join(filter(None, (case.rule.convention, rows)))


def reading(audit: Audit) -> list[str]:
    """How the table was understood, so that nothing passes unchecked in silence."""
    layout, terms = audit.layout, convention(audit)
    names = [printable(layout.name(column)) for column in range(len(layout.roles))]
    if audit.case:
        method = f"Method: {METHODS[audit.case.rule.method].title}{f' ({terms})' if terms else ''}."
    else:
        method = "Method: none that lineopt names, so only what holds for every method is checked."
    checked = ", ".join(names[index] for index in sorted(audit.checked))
    rest = [names[i] for i, role in enumerate(layout.roles) if i not in audit.checked and role not in ("k", "ignored")]
    rows = counted(len(layout.table.lines), "row")
    return [method, f"Checked {rows} of {checked}.{' Not checked: ' + ', '.join(rest) + '.' if rest else ''}"]


def _all_clear(audit: Audit) -> str:
    if audit.case:
        return "The table is right."
    if audit.cuts:
        return "No fault was found. With no method known, its probes and cuts were not checked; see --method."
    return "No fault was found in its values. It shows no interval, so nothing else was checked; see --columns."


def audit_sheet(problem: Problem, audit: Audit) -> Sheet:
    lines = audit.layout.table.lines
    rows: list[Row] = [
        {"line": lines[one.row], "code": one.code, "message": printable(one.message)} for one in audit.faults
    ]
    faults = [f"Line {row['line']} ({row['code']}): {row['message']}" for row in rows[:_MOST_SHOWN]]
    more = f"; the first {_MOST_SHOWN} are below" if len(rows) > _MOST_SHOWN else ""
    outcome = f"The table has {counted(len(rows), 'fault')}{more}." if rows else _all_clear(audit)

    def record() -> dict[str, Any]:
        method = audit.case.rule.method if audit.case else None
        head = {"problem": problem_record(problem), "ok": not rows, "method": method, "convention": convention(audit)}
        return head | {"faults": rows}

    return Sheet([problem, *reading(audit), outcome, *faults], Table(_COLUMNS, rows), record, [outcome])
