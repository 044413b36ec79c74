"""The marks of a class as a sheet: one line a student."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from lineopt_core.checking.judging.judge import Verdict
from lineopt_core.checking.marking import Mark
from lineopt_core.errors import printable
from lineopt_core.text.messages import Message
from lineopt_core.text.terms import term

from .blocks import Block, Column, Row, Sheet, Table
from .check import audit_record, reading

_COLUMNS = (
    Column("file", Message("file"), "text"),
    Column("verdict", Message("verdict"), "text"),
    Column("method", Message("method"), "text"),
    Column("faults", Message("faults"), "count"),
    Column("line", Message("first at line"), "count"),
    Column("code", Message("code"), "text"),
)
_MESSAGE = Column("message", Message("message"), "text")  # too long for a table that is read


def marks_sheet(marks: Sequence[Mark]) -> Sheet:
    records = [_record(mark) for mark in marks]
    rows = [_row(record) for record in records]
    counts = Counter(record["verdict"] for record in records)
    tally = ", ".join(f"{counts[verdict.value]} {term(verdict.value)}" for verdict in Verdict if counts[verdict.value])
    total = Message("Marked {count:file|files}: {tally}.", count=len(marks), tally=tally)
    unread = [f"{row['file']}: {row['message']}" for row in rows if row["verdict"] == Verdict.UNREADABLE]
    blocks: list[Block] = [Table(_COLUMNS, rows), *unread, total]
    return Sheet(blocks, Table((*_COLUMNS, _MESSAGE), rows), lambda: {"files": records}, [total])


def _record(mark: Mark) -> dict[str, Any]:
    if not mark.audit:
        found: dict[str, Any] = {"ok": False, "verdict": Verdict.UNREADABLE.value, "method": None, "faults": []}
        return {"file": mark.file, **found, "message": str(mark.refusal)}
    found = audit_record(mark.audit)
    partly = next((table for table in mark.audit.tables if table.verdict == Verdict.PARTLY_CHECKED), None)
    message = (
        found["faults"][0]["message"] if found["faults"] else " ".join(map(str, reading(partly))) if partly else ""
    )
    return {"file": mark.file, **{key: found[key] for key in ("ok", "verdict", "method", "faults")}, "message": message}


def _row(record: dict[str, Any]) -> Row:
    first = record["faults"][0] if record["faults"] else {}
    count = None if record["verdict"] == Verdict.UNREADABLE else len(record["faults"])
    return (
        record | first | {"file": printable(record["file"]), "faults": count, "message": printable(record["message"])}
    )
