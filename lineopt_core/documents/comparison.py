"""A comparison as a table and as a sheet."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from lineopt_core.analysis.review import DOUBTS
from lineopt_core.coursework.comparison import AnyEntry, Comparison
from lineopt_core.coursework.convergence import Count
from lineopt_core.search.step import COMMON_COLUMNS
from lineopt_core.text.messages import Message, Text
from lineopt_core.text.numerals import short
from lineopt_core.text.terms import term

from .blocks import Block, Column, Sheet, Table
from .run import COLUMNS, OUTCOME
from .statement import AnyStatement, Statement
from .summary import in_words, warnings

COMPARED = (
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
Cells = Callable[[AnyEntry], dict[str, Any]]


def row(entry: AnyEntry) -> dict[str, Any]:
    outcome = {name: getattr(entry.outcome, name, None) for name in OUTCOME}
    rank = entry.review.rank if entry.review and entry.answered else None
    return {**entry.names, **entry.tolerances, "status": entry.status, **outcome, "error": entry.error, "minimum": rank}


def ranking(entries: Sequence[AnyEntry], columns: Sequence[Column] = COMPARED, cells: Cells = row) -> Table:
    """For reading: a doubt stands in the place of a status that would mislead."""
    rows = [cells(entry) | {"status": doubt[0] if (doubt := trouble(entry)) else entry.status} for entry in entries]
    unused = {name: name not in _varied(entries) for name in ("eps", "line_eps")}
    unused["derivative_evaluations"] = not any(row["derivative_evaluations"] for row in rows)
    unused["error"] = all(row["error"] is None for row in rows)
    several = any(len(entry.review.minima) > 1 for entry in entries if entry.review)
    columns = [column for column in columns if not unused.get(column.name)]
    finest = min((entry.eps for entry in entries if entry.eps), default=None)
    return Table([*columns[:-1], *([_VALLEY] if several else []), columns[-1]], rows, finest)


def _varied(entries: Sequence[AnyEntry]) -> set[str]:
    """The tolerances that are not the same for all."""
    seen = {pair for entry in entries for pair in entry.tolerances.items()}
    return {name for name, count in Counter(name for name, _ in seen).items() if count > 1}


def trouble(entry: AnyEntry) -> tuple[str, str] | None:
    """What is wrong with this entry's answer: a word, and a sentence."""
    if not (entry.answered and entry.review):
        return entry.status, str(entry.reason)
    return next((warning for warning in entry.review.warnings if warning.code in DOUBTS), None)


def common_warnings(entries: Sequence[AnyEntry]) -> list[Message]:
    found = (warning for entry in entries if entry.review for warning in entry.review.warnings)
    return warnings((code, message) for code, message in dict(found).items() if code not in DOUBTS)


def remarks(entries: Sequence[AnyEntry]) -> Iterator[Text]:
    yield from common_warnings(entries)
    varied = _varied(entries)
    troubled: dict[str, dict[str, list[tuple[str, str]]]] = {}
    for entry in entries:
        if doubt := trouble(entry):
            at = in_words({name: value for name, value in entry.tolerances.items() if value and name in varied})
            troubled.setdefault(doubt[0], {}).setdefault(entry.name, []).append((at, doubt[1]))
    for word, methods in troubled.items():
        alike: dict[str, list[str]] = {}
        for name, ((at, message), *more) in methods.items():
            who = Message("{name} at {tolerances} and {more} more") if more else Message("{name} at {tolerances}")
            named = str(who.given(name=name, tolerances=at, more=len(more))) if at else name
            alike.setdefault(message, []).append(named)
        yield from (f"{', '.join(names)} ({term(word)}): {message}" for message, names in alike.items())


def comparison_sheet(comparison: Comparison, entries: Sequence[AnyEntry]) -> Sheet:
    return side_by_side(Statement(comparison.problem, comparison.options), entries, COMPARED, row)


def side_by_side(
    statement: AnyStatement, entries: Sequence[AnyEntry], columns: Sequence[Column], cells: Cells
) -> Sheet:
    single = len({entry.name for entry in entries}) == len(entries)  # each was run once
    ordered = sorted(entries, key=lambda entry: entry.merit) if single else entries
    table, notes = ranking(ordered, columns, cells), list(remarks(entries))

    def record() -> dict[str, Any]:
        runs = [row(entry) | {"message": str(entry.reason), "warnings": _codes(entry)} for entry in entries]
        return {"problem": statement.record(), "runs": runs}

    blocks: list[Block] = [statement]
    if statement.problem.f.is_costly:
        blocks.append(Message("The methods shared their values of f. Each is counted as if it had run alone."))
    elif single and (eps := entries[0].eps):
        order = Message("At ε = {eps}, best first: right answers by their cost, then the others by their error.")
        blocks.append(order.given(eps=short(eps)))
    elif single:
        blocks.append(Message("On the same budget, with the smallest error first."))
    blocks.append(table)
    if _VALLEY in table.columns:
        legend = Message("min says which one was reached: 1 is the {lowest|highest}.")
        blocks.append(legend.given(maximize=statement.problem.maximize))
    return Sheet([*blocks, *notes], Table([*columns, _VALLEY], [cells(entry) for entry in entries]), record, notes)


def steps_sheet(comparison: Comparison, moment: tuple[Count, int] | None) -> Sheet:
    """Every step of every method or, at a moment such as 12 evaluations, the one that each had reached."""
    statement = Statement(comparison.problem, comparison.options)
    columns = [COMPARED[0], *(COLUMNS[name] for name in COMMON_COLUMNS)]
    rows = [
        {"method": entry.method.name} | {name: getattr(step, name) for name in COMMON_COLUMNS}
        for entry in comparison.entries()
        for step in ([entry.step_at(*moment)] if moment else entry.run.steps if entry.run else ())
        if step
    ]
    table = Table(columns, rows, comparison.tolerances[0])
    return Sheet([statement, table], table, lambda: {"problem": statement.record(), "steps": rows})


def _codes(entry: AnyEntry) -> list[dict[str, str]]:
    return [warning._asdict() for warning in entry.review.warnings] if entry.review else []
