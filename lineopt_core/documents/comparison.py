"""A comparison as a table and as a sheet."""

from collections.abc import Iterator, Sequence
from typing import Any

from lineopt_core.analysis.review import DOUBTS
from lineopt_core.coursework.comparison import Comparison, Entry
from lineopt_core.coursework.convergence import Count
from lineopt_core.search.step import COMMON_COLUMNS
from lineopt_core.text.messages import Message, Text
from lineopt_core.text.numerals import short

from .blocks import Block, Cell, Column, Sheet, Table
from .run import COLUMNS, OUTCOME
from .statement import Statement
from .summary import warnings

_COLUMNS = (
    Column("method", Message("method"), "text"),
    Column("eps", "ε", "eps"),
    Column("iterations", Message("iter"), "count", 2),
    Column("evaluations", Message("evals"), "count"),
    Column("derivative_evaluations", Message("deriv"), "count", 5),
    Column("x", "x*", "place", 1),
    Column("f", "f(x*)", "number", 6),
    Column("error", Message("error"), "size", 3),
    Column("status", Message("status"), "text"),
)
_VALLEY = Column("minimum", Message("min"), "count", 4)


def row(entry: Entry) -> dict[str, Cell]:
    outcome = {name: getattr(entry.outcome, name, None) for name in OUTCOME}
    rank = entry.review.rank if entry.review and entry.answered else None
    head = {"method": entry.method.name, "eps": entry.eps, "status": entry.status}
    return head | outcome | {"error": entry.error, "minimum": rank}


def ranking(entries: Sequence[Entry]) -> Table:
    """For reading: a doubt stands in the place of a status that would mislead."""
    rows = [row(entry) | {"status": doubt[0] if (doubt := trouble(entry)) else entry.status} for entry in entries]
    tolerances = {entry.eps for entry in entries}
    unused = {"eps": len(tolerances) < 2, "derivative_evaluations": not any(r["derivative_evaluations"] for r in rows)}
    unused["error"] = all(row["error"] is None for row in rows)
    several = any(len(entry.review.minima) > 1 for entry in entries if entry.review)
    columns = [column for column in _COLUMNS if not unused.get(column.name)]
    finest = min(filter(None, tolerances), default=None)
    return Table([*columns[:-1], *([_VALLEY] if several else []), columns[-1]], rows, finest)


def trouble(entry: Entry) -> tuple[str, str] | None:
    """What is wrong with this entry's answer: a word, and a sentence."""
    if not (entry.answered and entry.review):
        return entry.status, str(entry.reason)
    return next((warning for warning in entry.review.warnings if warning.code in DOUBTS), None)


def common_warnings(entries: Sequence[Entry]) -> list[Message]:
    found = (warning for entry in entries if entry.review for warning in entry.review.warnings)
    return warnings((code, message) for code, message in dict(found).items() if code not in DOUBTS)


def remarks(entries: Sequence[Entry]) -> Iterator[Text]:
    yield from common_warnings(entries)
    troubled: dict[str, dict[str, list[tuple[float | None, str]]]] = {}
    for entry in entries:
        if doubt := trouble(entry):
            troubled.setdefault(doubt[0], {}).setdefault(entry.method.name, []).append((entry.eps, doubt[1]))
    several = len({entry.eps for entry in entries}) > 1
    for word, methods in troubled.items():
        alike: dict[str, list[str]] = {}
        for name, ((eps, message), *more) in methods.items():
            who = Message("{name} at ε = {eps} and {more} more") if more else Message("{name} at ε = {eps}")
            named = str(who.given(name=name, eps=short(eps), more=len(more))) if several and eps else name
            alike.setdefault(message, []).append(named)
        yield from (f"{', '.join(names)} ({word}): {message}" for message, names in alike.items())


def comparison_sheet(comparison: Comparison, entries: Sequence[Entry]) -> Sheet:
    statement = Statement(comparison.problem, comparison.options)
    single = len({entry.eps for entry in entries}) == 1
    ordered = sorted(entries, key=lambda entry: entry.merit) if single else entries
    table, notes = ranking(ordered), list(remarks(entries))

    def record() -> dict[str, Any]:
        runs = [row(entry) | {"message": str(entry.reason), "warnings": _codes(entry)} for entry in entries]
        return {"problem": statement.record(), "runs": runs}

    blocks: list[Block] = [statement]
    if comparison.problem.f.is_costly:
        blocks.append(Message("The methods shared their values of f. Each is counted as if it had run alone."))
    elif single and (eps := entries[0].eps):
        order = Message("At ε = {eps}, best first: right answers by their cost, then the others by their error.")
        blocks.append(order.given(eps=short(eps)))
    elif single:
        blocks.append(Message("On the same budget, with the smallest error first."))
    blocks.append(table)
    if _VALLEY in table.columns:
        legend = Message("min says which one was reached: 1 is the {lowest|highest}.")
        blocks.append(legend.given(maximize=comparison.problem.maximize))
    return Sheet([*blocks, *notes], Table([*_COLUMNS, _VALLEY], [row(entry) for entry in entries]), record, notes)


def steps_sheet(comparison: Comparison, moment: tuple[Count, int] | None) -> Sheet:
    """Every step of every method or, at a moment such as 12 evaluations, the one that each had reached."""
    statement = Statement(comparison.problem, comparison.options)
    columns = [_COLUMNS[0], *(COLUMNS[name] for name in COMMON_COLUMNS)]
    rows = [
        {"method": entry.method.name} | {name: getattr(step, name) for name in COMMON_COLUMNS}
        for entry in comparison.entries()
        for step in ([entry.step_at(*moment)] if moment else entry.run.steps if entry.run else ())
        if step
    ]
    table = Table(columns, rows, comparison.tolerances[0])
    return Sheet([statement, table], table, lambda: {"problem": statement.record(), "steps": rows})


def _codes(entry: Entry) -> list[dict[str, str]]:
    return [warning._asdict() for warning in entry.review.warnings] if entry.review else []
