"""The report on methods in one variable."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from lineopt_core.analysis.review import explored
from lineopt_core.analysis.shape import shape_of
from lineopt_core.coursework.comparison import Comparison, Entry
from lineopt_core.coursework.convergence import Count
from lineopt_core.documents.analysis import features, findings
from lineopt_core.documents.blocks import Block, Heading
from lineopt_core.documents.comparison import comparison_sheet
from lineopt_core.documents.costs import Costs
from lineopt_core.documents.run import run_sheet
from lineopt_core.documents.statement import Statement
from lineopt_core.documents.worked import worked
from lineopt_core.documents.writers.formats import Style
from lineopt_core.inputs.lists import sweep
from lineopt_core.text.messages import Message, Text
from lineopt_tui.figures.comparison import convergence_figure, cost_figure
from lineopt_tui.figures.figure import around
from lineopt_tui.figures.graph import graph, shape_figure
from lineopt_tui.figures.steps import run_figure

from .report import Progress, Report, file_of, shortened

_CONVERGENCE = {
    Count.ITERATIONS: Message(
        "The interval's length (for a method without one, the error) against iterations; grey: theory"
    ),
    Count.EVALUATIONS: Message(
        "The interval's length (for a method without one, the error) against evaluations; grey: theory"
    ),
}
_COST = {Count.ITERATIONS: Message("Iterations against ε"), Count.EVALUATIONS: Message("Evaluations against ε")}
_SAMPLES = 1500


def write_report(folder: Path, comparison: Comparison, style: Style, overwrite: bool, progress: Progress) -> Text:
    return MethodsReport(comparison, style).write(folder, overwrite, progress)


class MethodsReport(Report):
    title = Message("One-dimensional optimisation")

    def __init__(self, comparison: Comparison, style: Style) -> None:
        super().__init__(style)
        self._comparison = comparison
        self._finest_eps = min(comparison.tolerances, key=lambda eps: eps or 0)
        self._sweep = None  # more runs for the table and the charts of cost, where one tolerance is too few
        self._costs = Costs()
        if self._finest_eps and len(comparison.tolerances) == 1 and not comparison.problem.f.is_costly:
            self._sweep = comparison._replace(tolerances=sweep(comparison.problem, self._finest_eps))
            self._sweep.require_within_limits()

    def _compose(self, progress: Progress) -> list[Block]:
        entries = self._tabulate(self._comparison.entries(progress))
        self._take_stock(entries)
        finest = [entry for entry in entries if entry.eps == self._finest_eps]
        blocks = self._function(finest)
        for entry in finest:
            blocks += self._method(entry)
        return blocks + self._side_by_side(entries, finest)

    def _tabulate(self, entries: Iterable[Entry]) -> list[Entry]:
        """Each run gets its file, after which only those at the finest tolerance need their steps."""
        kept = []
        for entry in entries:
            if entry.run and entry.review:
                self._add_csv(file_of(entry), run_sheet(entry.run, entry.review))
            self._costs.add(entry)
            kept.append(entry if entry.eps == self._finest_eps else entry.totals())
        return kept

    def _swept(self, comparison: Comparison) -> list[Entry]:
        kept = []
        for entry in comparison.entries():
            self._costs.add(entry)
            kept.append(entry.totals())
        return kept

    def _function(self, entries: Sequence[Entry]) -> list[Block]:
        problem = self._comparison.problem
        statement = Statement(problem, self._comparison.options)
        if not problem.bounded:
            grounds = [explored(entry.run) for entry in entries if entry.run and entry.answered]
            ends = [end for ground in grounds for end in (ground.a, ground.b)] or [statement.start]
            problem = problem._replace(a=min(ends), b=max(ends))
        if problem.f.is_costly:
            known = graph(problem, around(problem.a, problem.b, 0), _SAMPLES)
            picture = self._picture("function", Message("The values of f that are known"), known)
            return [Heading(Message("The problem")), statement, *picture]
        shape = shape_of(problem, full=True)
        blocks: list[Block] = [Heading(Message("The problem")), statement, *findings(shape, problem.sign)]
        caption = Message("The function, with its extrema and inflections")
        blocks += self._picture("function", caption, shape_figure(problem, shape, _SAMPLES))
        blocks += self._picture("derivative", Message("Its derivative"), shape_figure(problem, shape, _SAMPLES, 1))
        return blocks + shortened([features(shape, problem.sign)], "lineopt analyze")

    def _method(self, entry: Entry) -> list[Block]:
        method = entry.method
        blocks: list[Block] = [Heading(method.title)]
        if not (entry.run and entry.review):
            return [*blocks, entry.reason]
        ground = explored(entry.run)
        caption = Message("{method}: trial points in their order, intervals and answer", method=method.title)
        picture = self._picture(method.name, caption, run_figure(entry.run, around(ground.a, ground.b, 0), _SAMPLES))
        settings, *results = shortened(run_sheet(entry.run, entry.review).blocks[1:], file_of(entry))
        return [*blocks, settings, *worked(entry.run), *results, *picture]

    def _side_by_side(self, entries: Sequence[Entry], finest: Sequence[Entry]) -> list[Block]:
        comparison = self._comparison
        blocks = self._summary(comparison_sheet(comparison, entries))
        for by, caption in _CONVERGENCE.items():
            blocks += self._picture(f"descent-{by.name.lower()}", caption, convergence_figure(finest, by))
        if self._sweep:
            entries = self._swept(self._sweep)
        blocks += self._costs.blocks()
        if self._drawing and (self._sweep or len(comparison.tolerances) > 1):
            for by, caption in _COST.items():
                blocks += self._picture(f"cost-{by.name.lower()}", caption, cost_figure(entries, by))
        return blocks
