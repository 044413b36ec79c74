"""The report on a comparison of descents."""

from collections.abc import Sequence

from lineopt_core.coursework.comparison import AnyEntry
from lineopt_core.coursework.convergence import Count
from lineopt_core.coursework.descent_comparison import DescentComparison, DescentEntry
from lineopt_core.documents.blocks import Block, Heading, Row, Table
from lineopt_core.documents.descent import descent_sheet
from lineopt_core.documents.descents import descents_sheet
from lineopt_core.documents.statement import DescentStatement
from lineopt_core.documents.writers.formats import Style
from lineopt_core.text.messages import Message
from lineopt_core.text.numerals import vector
from lineopt_tui.figures.descent_comparison import gradient_figure, line_cost_figure, paths_figure

from .report import Progress, Report, file_of, shortened

_MOST_DRAWN = 16  # runs in one figure: its legend has room for no more
_LINE_COST = {
    Count.EVALUATIONS: Message("Evaluations against the tolerance of the line search, for the runs that converged"),
    Count.ITERATIONS: Message("Iterations against the tolerance of the line search, for the runs that converged"),
}


class DescentsReport(Report):
    title = Message("Descent in several variables")

    def __init__(self, comparison: DescentComparison, style: Style) -> None:
        super().__init__(style)
        self._comparison = comparison
        self._finest_eps = min(comparison.tolerances, key=lambda eps: eps or 0)
        self._finest_line_eps = min(comparison.line_tolerances, key=lambda eps: eps or 0)

    def _compose(self, progress: Progress) -> list[Block]:
        comparison = self._comparison
        entries = [self._tabulated(entry) for entry in comparison.entries(progress)]
        self._take_stock(entries)
        finest = [entry for entry in entries if self._is_finest(entry)]
        drawn = sorted((entry for entry in finest if entry.outcome), key=lambda entry: entry.merit)[:_MOST_DRAWN]
        blocks: list[Block] = [
            Heading(Message("The problem")),
            DescentStatement(comparison.problem, comparison.options),
        ]
        blocks += self._summary(descents_sheet(comparison, entries))
        if sum(1 for entry in finest if entry.outcome) > len(drawn):
            blocks.append(Message("Only the best {count} runs are drawn or made again below.", count=len(drawn)))
        if self._drawing and drawn:
            blocks += self._map(drawn)
            caption = Message("The length of the gradient against evaluations of f")
            blocks += self._picture("descent-evaluations", caption, gradient_figure(drawn))
        blocks += self._exactness(entries, drawn, progress)
        for entry in finest:
            blocks += self._run(entry)
        return blocks

    def _titles_in(self, row: Row) -> dict[str, str]:
        direction = next(one for one in self._comparison.directions if one.name == row["direction"])
        method = next(one for one in self._comparison.methods if one.name == row["method"])
        titles = {"direction": direction.title, "method": method.title}
        return {name: str(title.given(maximize=self._comparison.problem.maximize)) for name, title in titles.items()}

    def _legend(self, entry: AnyEntry) -> str:
        """A legend takes its room from the chart, so it names the search briefly, and only if there are several."""
        direction = self._titles_in(entry.names)["direction"]
        return f"{direction} + {entry.method.name}" if len(self._comparison.methods) > 1 else direction

    def _is_finest(self, entry: DescentEntry) -> bool:
        return entry.eps == self._finest_eps and entry.line_eps in (None, self._finest_line_eps)

    def _tabulated(self, entry: DescentEntry) -> DescentEntry:
        """Each run gets its file, after which only those at the finest tolerances need their steps."""
        if entry.outcome and entry.review:
            self._add_csv(file_of(entry), descent_sheet(entry.outcome, entry.review))
        return entry if self._is_finest(entry) else entry.totals()

    def _map(self, drawn: Sequence[DescentEntry]) -> list[Block]:
        problem, best = self._comparison.problem, drawn[0]
        if len(problem.start) < 2:
            return []
        through = best.outcome.x if best.outcome and best.answered else problem.start
        if not problem.f.formula:
            caption = Message("The paths in {x} and {y}; contours would take more values of f")
        elif len(problem.start) > 2:
            caption = Message("The paths in {x} and {y}, on the contours of f in the slice through {point}")
        else:
            caption = Message("The paths, on the contours of f")
        x, y, *_ = problem.f.pretty_variables
        caption = caption.given(x=x, y=y, point=vector(through))
        return self._picture("paths", caption, paths_figure(problem, drawn, through))

    def _exactness(
        self, entries: Sequence[DescentEntry], drawn: Sequence[DescentEntry], progress: Progress
    ) -> list[Block]:
        """The cost at the line tolerances that were asked for; or else, where f is free, at the usual ones."""
        comparison = self._comparison
        blocks: list[Block] = [Heading(Message("How exact the line search needs to be"))]
        if len(comparison.line_tolerances) > 1:
            runs = [entry for entry in entries if entry.eps == self._finest_eps]
        elif self._finest_line_eps or comparison.problem.f.is_costly:
            return []
        elif runs := comparison.swept(drawn, progress):
            sheet = descents_sheet(comparison, runs)
            self._add_csv("line-eps.csv", sheet)
            blocks.append(Message("The runs that converged were made again at each tolerance of their line search."))
            if any(entry.outcome and entry.outcome.is_interrupted for entry in runs):
                blocks.append(Message("Long runs were broken off. Give --line-eps to take them to their end."))
            blocks += shortened(map(self._swept, sheet.blocks[1:]), "line-eps.csv")
        if any(entry.has_converged and entry.line_eps for entry in runs):
            for by, caption in _LINE_COST.items():
                blocks += self._picture(f"cost-{by.name.lower()}", caption, line_cost_figure(drawn, runs, by))
        return blocks if len(blocks) > 1 else []

    def _swept(self, block: Block) -> Block:
        """The only line search is named in the comparison, and its title would wrap in each of these many rows."""
        if isinstance(block, Table) and len(self._comparison.methods) == 1:
            block = block._replace(columns=[column for column in block.columns if column.name != "method"])
        return self._with_titles(block)

    def _run(self, entry: DescentEntry) -> list[Block]:
        heading = Heading(" + ".join(self._titles_in(entry.names).values()))
        if not (entry.outcome and entry.review):
            return [heading, entry.reason]
        return [heading, *shortened(descent_sheet(entry.outcome, entry.review).blocks[1:], file_of(entry))]
