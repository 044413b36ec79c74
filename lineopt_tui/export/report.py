"""A folder with all that a lab report needs. It states what was measured; the conclusions are the author's."""

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from lineopt_core.analysis.review import explored
from lineopt_core.analysis.shape import shape_of
from lineopt_core.coursework.comparison import Comparison, Entry, require_a_run
from lineopt_core.coursework.convergence import Count
from lineopt_core.documents.analysis import features, findings
from lineopt_core.documents.blocks import Block, Heading, Picture, Table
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
_TITLE = Message("One-dimensional optimisation")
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
    """Returns a note if there are no figures."""
    if not overwrite and any(os.path.lexists(folder / name) for name in ("report.md", "report.tex")):
        raise Exists(Message("A report in {folder} exists already.", folder=folder))
    report = _Report(comparison, style._replace(format="csv"), progress)
    for number, (stem, figure) in enumerate(report.figures.items(), 1):
        from lineopt_tui.figures.paper import printed

        progress(Message("Drawing figure {number} of {count}…", number=number, count=len(report.figures)))
        report.files |= {f"{stem}.{kind}": data for kind, data in printed(figure).items()}
    _save(folder, report.files, overwrite)
    return "" if report.figures else NO_FIGURES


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


class _Report:
    def __init__(self, comparison: Comparison, style: Style, progress: Progress) -> None:
        self.files: dict[str, bytes] = {}
        self.figures: dict[str, Figure] = {}
        self._comparison, self._style, self._drawing = comparison, style, find_spec("matplotlib") is not None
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
        entries = self._tabulate(comparison.entries(progress))
        require_a_run(entries)
        finest = [entry for entry in entries if entry.eps == self._finest_eps]
        blocks = self._function(finest)
        for entry in finest:
            blocks += self._method(entry)
        blocks += self._side_by_side(entries, finest)
        self.files["report.md"] = f"# {_TITLE}\n\n{markdown(blocks, style.digits)}".encode()
        self.files["report.tex"] = latex(blocks, style.digits, _TITLE).encode()

    def _tabulate(self, entries: Iterable[Entry]) -> list[Entry]:
        """Each run gets its file, after which only those at the finest tolerance need their steps."""
        kept = []
        for entry in entries:
            if entry.run and entry.review:
                self.files[_file_of(entry)] = written(run_sheet(entry.run, entry.review), self._style).encode()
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
        return blocks + _shortened(features(shape, problem.sign), "lineopt analyze")

    def _method(self, entry: Entry) -> list[Block]:
        method = entry.method
        blocks: list[Block] = [Heading(method.title)]
        if not (entry.run and entry.review):
            return [*blocks, entry.reason]
        ground = explored(entry.run)
        caption = Message("{method}: trial points, intervals and answer", method=method.title)
        blocks += self._picture(method.name, caption, run_figure(entry.run, around(ground.a, ground.b, 0), _SAMPLES))
        for block in run_sheet(entry.run, entry.review).blocks[1:]:
            blocks += _shortened(block, _file_of(entry)) if isinstance(block, Table) else [block]
        return blocks

    def _side_by_side(self, entries: Sequence[Entry], finest: Sequence[Entry]) -> list[Block]:
        comparison = self._comparison
        sheet = comparison_sheet(comparison, entries)
        self.files["summary.csv"] = written(sheet, self._style).encode()
        blocks: list[Block] = [Heading(Message("Comparison")), *sheet.blocks[1:]]
        for by, caption in _CONVERGENCE.items():
            blocks += self._picture(f"descent-{by.name.lower()}", caption, convergence_figure(finest, by))
        if self._drawing and (self._sweep or len(comparison.tolerances) > 1):
            if self._sweep:
                entries = self._sweep.totals()
            for by, caption in _COST.items():
                blocks += self._picture(f"cost-{by.name.lower()}", caption, cost_figure(entries, by))
        return blocks

    def _picture(self, stem: str, caption: Message, figure: Figure) -> list[Block]:
        if not self._drawing:
            return []
        self.figures[stem] = figure
        return [Picture(stem, caption)]


def _file_of(entry: Entry) -> str:
    return f"{entry.method.name}_{exact(entry.eps)}.csv" if entry.eps else f"{entry.method.name}.csv"


def _shortened(table: Table, source: str) -> list[Block]:
    if len(table.rows) <= _MOST_ROWS:
        return [table]
    note = Message("The first {shown} of {count} rows; {source} has them all.")
    shown = table._replace(rows=table.rows[:_MOST_ROWS])
    return [shown, note.given(shown=_MOST_ROWS, count=len(table.rows), source=source)]
