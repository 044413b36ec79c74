"""The table that labs ask for: methods down, ε across, and evaluations in the cells, beside theory."""

from lineopt_core.coursework.comparison import Entry
from lineopt_core.coursework.convergence import planned
from lineopt_core.search import Method, Run, Status
from lineopt_core.text.messages import Message
from lineopt_core.text.numerals import short
from lineopt_core.text.terms import term

from .blocks import Block, Column, Heading, Table
from .comparison import COMPARED, trouble

_MOST_ACROSS = 6  # tolerances that fit across a page; the others go on in another table
_LEGEND = Message(
    "Each cell counts the evaluations of f; those of its derivatives follow a plus. In brackets is theory: "
    "the iterations that the method's law of shrinking needs for ε, at the method's cost for each. "
    "Both counts include the last midpoint, where it is the answer and had not been tried."
)


def predicted_evaluations(run: Run) -> int | None:
    """Theory gives the number of iterations. All after the first cost what the second does."""
    iterations = len(planned(run)) - 1
    if iterations < 1 or not run.problem.bounded or run.status is not Status.CONVERGED:
        return None
    if run.iterations < min(iterations, 2):  # luck ended it before it showed its costs
        return None
    first = run.steps[1].evaluations
    later = (iterations - 1) * (run.steps[2].evaluations - first) if iterations > 1 else 0
    midpoint = run.evaluations - run.steps[-1].evaluations
    return first + later + midpoint


class Costs:
    """Filled one run at a time, so that their steps need not be kept."""

    def __init__(self) -> None:
        self._cells: dict[Method, dict[float, str]] = {}

    def add(self, entry: Entry) -> None:
        if entry.eps:
            self._cells.setdefault(entry.method, {})[entry.eps] = _cell(entry)

    def blocks(self) -> list[Block]:
        tolerances = sorted({eps for cells in self._cells.values() for eps in cells}, reverse=True)
        tables = [self._table(tolerances[at : at + _MOST_ACROSS]) for at in range(0, len(tolerances), _MOST_ACROSS)]
        return [Heading(Message("Evaluations against ε")), _LEGEND, *tables] if tables else []

    def _table(self, tolerances: list[float]) -> Table:
        columns = [Column(repr(eps), f"ε = {short(eps)}", "text") for eps in tolerances]
        rows = [
            {"method": str(method.title)} | {repr(eps): cells.get(eps, "") for eps in tolerances}
            for method, cells in self._cells.items()
        ]
        return Table([COMPARED[0], *columns], rows)


def _cell(entry: Entry) -> str:
    """Such as 21 (21), or 5 + 8. A count that did not buy the answer says so."""
    run, doubt = entry.run, trouble(entry)
    if not (run and entry.answered):
        return term(entry.status)
    cell = str(run.evaluations)
    if theory := predicted_evaluations(run):
        cell += f" ({theory})"
    if run.derivative_evaluations:
        cell += f" + {run.derivative_evaluations}"
    if doubt:
        return f"{cell}, {term(doubt[0])}"
    return cell if run.status is Status.CONVERGED else f"{cell}, {term(entry.status)}"
