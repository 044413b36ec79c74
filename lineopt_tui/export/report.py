"""A folder with all that a lab report needs. It states what was measured; the conclusions are the author's."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from lineopt_core.analysis.review import explored
from lineopt_core.analysis.shape import shape_of
from lineopt_core.coursework.comparison import AnyEntry, Comparison, Entry, require_a_run
from lineopt_core.coursework.convergence import Count
from lineopt_core.documents.analysis import features, findings
from lineopt_core.documents.blocks import Block, Heading, Picture, Sheet, Table
from lineopt_core.documents.comparison import comparison_sheet
from lineopt_core.documents.run import run_sheet
from lineopt_core.documents.statement import Statement
from lineopt_core.documents.writers.formats import Style, written
from lineopt_core.documents.writers.latex import latex
from lineopt_core.documents.writers.markdown import markdown
from lineopt_core.errors import InputError
from lineopt_core.inputs.lists import sweep
from lineopt_core.text.messages import Message, Text
from lineopt_core.text.numerals import exact
from lineopt_tui.figures.comparison import convergence_figure, cost_figure
from lineopt_tui.figures.figure import Figure, around
from lineopt_tui.figures.graph import graph, shape_figure
from lineopt_tui.figures.steps import run_figure

from .files import Exists, failure, save

Progress = Callable[[Text], object]
NO_FIGURES = Message(
    "The figures need matplotlib. Install it beside lineopt (pip install matplotlib), and write the report again."
)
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
_MOST_ROWS = 200  # of a table in the text; its CSV has them all


def write_report(folder: Path, comparison: Comparison, style: Style, overwrite: bool, progress: Progress) -> Text:
    return MethodsReport(comparison, style).write(folder, overwrite, progress)


class Report(ABC):
    """What the reports in one variable and in several have in common."""

    title: Message

    def __init__(self, style: Style) -> None:
        self.has_an_answer = False  # known once it is written
        self._files: dict[str, bytes] = {}
        self._figures: dict[str, Figure] = {}
        self._style, self._drawing = style._replace(format="csv"), find_spec("matplotlib") is not None

    def write(self, folder: Path, overwrite: bool, progress: Progress) -> Text:
        """Returns a note if there are no figures."""
        if not overwrite and any(os.path.lexists(folder / name) for name in ("report.md", "report.tex")):
            raise Exists(Message("A report in {folder} exists already.", folder=folder))
        blocks = self._compose(progress)
        self._files["report.md"] = f"# {self.title}\n\n{markdown(blocks, self._style.digits)}".encode()
        self._files["report.tex"] = latex(blocks, self._style.digits, self.title).encode()
        for number, (stem, figure) in enumerate(self._figures.items(), 1):
            from lineopt_tui.figures.paper import printed

            progress(Message("Drawing figure {number} of {count}…", number=number, count=len(self._figures)))
            self._files |= {f"{stem}.{kind}": data for kind, data in printed(figure).items()}
        _save(folder, self._files, overwrite)
        return "" if self._drawing else NO_FIGURES

    @abstractmethod
    def _compose(self, progress: Progress) -> list[Block]:
        """Makes the runs, and the text about them."""

    def _take_stock(self, entries: Sequence[AnyEntry]) -> None:
        require_a_run(entries)
        self.has_an_answer = any(entry.answered for entry in entries)

    def _add_csv(self, name: str, sheet: Sheet) -> None:
        self._files[name] = written(sheet, self._style).encode()

    def _summary(self, sheet: Sheet) -> list[Block]:
        self._add_csv("summary.csv", sheet)
        return [Heading(Message("Comparison")), *sheet.blocks[1:]]

    def _picture(self, stem: str, caption: Message, figure: Figure) -> list[Block]:
        if not self._drawing:
            return []
        self._figures[stem] = figure
        return [Picture(stem, caption)]


def _save(folder: Path, files: dict[str, bytes], overwrite: bool) -> None:
    is_new = not os.path.lexists(folder)
    if not (is_new or os.path.isdir(folder)):  # noqa: PTH112 (Path.is_dir raises where there is no permission)
        raise InputError(Message("{folder} is a file. Give the name of a folder.", folder=folder))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise failure(folder, error) from error
    try:
        save({folder / name: data for name, data in files.items()}, overwrite)
    finally:
        if is_new:
            with suppress(OSError):
                folder.rmdir()  # succeeds only if nothing could be written


class MethodsReport(Report):
    title = Message("One-dimensional optimisation")

    def __init__(self, comparison: Comparison, style: Style) -> None:
        super().__init__(style)
        self._comparison = comparison
        self._finest_eps = min(comparison.tolerances, key=lambda eps: eps or 0)
        self._sweep = None  # more runs for the charts of cost, where one tolerance would give them one point
        if (
            self._drawing
            and self._finest_eps
            and len(comparison.tolerances) == 1
            and not comparison.problem.f.is_costly
        ):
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
            kept.append(entry if entry.eps == self._finest_eps else entry.totals())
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
        caption = Message("{method}: trial points, intervals and answer", method=method.title)
        blocks += self._picture(method.name, caption, run_figure(entry.run, around(ground.a, ground.b, 0), _SAMPLES))
        return blocks + shortened(run_sheet(entry.run, entry.review).blocks[1:], file_of(entry))

    def _side_by_side(self, entries: Sequence[Entry], finest: Sequence[Entry]) -> list[Block]:
        comparison = self._comparison
        blocks = self._summary(comparison_sheet(comparison, entries))
        for by, caption in _CONVERGENCE.items():
            blocks += self._picture(f"descent-{by.name.lower()}", caption, convergence_figure(finest, by))
        if self._drawing and (self._sweep or len(comparison.tolerances) > 1):
            if self._sweep:
                entries = self._sweep.totals()
            for by, caption in _COST.items():
                blocks += self._picture(f"cost-{by.name.lower()}", caption, cost_figure(entries, by))
        return blocks


def file_of(entry: AnyEntry) -> str:
    """Such as golden_0.01.csv, or bfgs_golden_0.01.csv."""
    return "_".join([*entry.names.values(), *map(exact, filter(None, entry.tolerances.values()))]) + ".csv"


def shortened(blocks: Iterable[Block], source: str) -> list[Block]:
    """With the beginning of each long table."""
    note = Message("The first {shown} of {count} rows; {source} has them all.", shown=_MOST_ROWS, source=source)
    kept: list[Block] = []
    for block in blocks:
        if isinstance(block, Table) and len(block.rows) > _MOST_ROWS:
            kept += [block._replace(rows=block.rows[:_MOST_ROWS]), note.given(count=len(block.rows))]
        else:
            kept.append(block)
    return kept
