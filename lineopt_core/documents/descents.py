"""A comparison of descents as a sheet."""

from collections.abc import Sequence
from typing import Any

from lineopt_core.coursework.comparison import AnyEntry
from lineopt_core.coursework.descent_comparison import DescentComparison, DescentEntry
from lineopt_core.text.messages import Message

from .blocks import Column, Sheet
from .comparison import COMPARED, row, side_by_side
from .descent import descent_columns
from .statement import DescentStatement

_DIRECTION = Column("direction", Message("direction"), "text")
_LINE_EPS = Column("line_eps", "line-eps", "eps")


def descents_sheet(comparison: DescentComparison, entries: Sequence[DescentEntry]) -> Sheet:
    """As in one variable, but a table has a column for each variable in the place of x."""
    problem = comparison.problem
    variables = descent_columns(problem)[1 : 1 + len(problem.start)]
    method, eps, *outcome = COMPARED
    columns = [_DIRECTION, method, eps, _LINE_EPS]
    for column in outcome:
        columns += variables if column.name == "x" else [column]

    def cells(entry: AnyEntry) -> dict[str, Any]:
        whole = row(entry)
        point = whole.pop("x") or [None] * len(variables)
        return whole | {column.name: value for column, value in zip(variables, point, strict=True)}

    return side_by_side(DescentStatement(problem, comparison.options), entries, columns, cells)
