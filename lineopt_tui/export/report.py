"""A folder with all that a lab report needs. It states what was measured; the conclusions are the author's."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

from lineopt_core.analysis.review import explored
from lineopt_core.analysis.shape import shape_of
from lineopt_core.coursework.comparison import Entry, gathered, study, sweep
from lineopt_core.documents.analysis import features, findings
from lineopt_core.documents.blocks import Block, Heading, Picture, Table
from lineopt_core.documents.comparison import comparison_sheet
from lineopt_core.documents.run import run_sheet
from lineopt_core.documents.writers.formats import Style, written
from lineopt_core.documents.writers.latex import latex
from lineopt_core.documents.writers.markdown import markdown
from lineopt_core.errors import InputError
from lineopt_core.search.method import Method
from lineopt_core.search.problem import Problem
from lineopt_core.text.numerals import exact
from lineopt_tui.figures.comparison import cost_figure, descent_figure
from lineopt_tui.figures.figure import Figure, around
from lineopt_tui.figures.graph import shape_figure
from lineopt_tui.figures.steps import run_figure

from .files import Exists, failure, save

Progress = Callable[[str], object]
NO_FIGURES = (
    "The figures need matplotlib. Install it beside lineopt (pip install matplotlib), and write the report again."
)
_TITLE = "One-dimensional optimisation"
_SAMPLES = 1500
_MOST_ROWS = 200  # of a table in the text; its CSV has them all


def write_report(
    folder: Path,
    problem: Problem,
    methods: Sequence[Method],
    tolerances: Sequence[float | None],
    style: Style,
    overwrite: bool,
    progress: Progress,
) -> str:
    """Returns a note if there are no figures."""
    if not overwrite and any(os.path.lexists(folder / name) for name in ("report.md", "report.tex")):
        raise Exists(f"A report in {folder} exists already.")
    entries = gathered(problem, methods, tolerances, progress)
    report = _Report(problem, entries, style._replace(format="csv"), drawing=find_spec("matplotlib") is not None)
    for index, (stem, figure) in enumerate(report.figures.items(), 1):
        from lineopt_tui.figures.paper import printed

        progress(f"Drawing figure {index} of {len(report.figures)}…")
        report.files |= {f"{stem}.{kind}": data for kind, data in printed(figure).items()}
    _save(folder, report.files, overwrite)
    return "" if report.figures else NO_FIGURES


def _save(folder: Path, files: dict[str, bytes], overwrite: bool) -> None:
    is_new = not os.path.lexists(folder)
    if not (is_new or os.path.isdir(folder)):  # noqa: PTH112 (Path.is_dir raises where there is no permission)
        raise InputError(f"{folder} is a file. Give the name of a folder.")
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
    def __init__(self, problem: Problem, entries: Sequence[Entry], style: Style, drawing: bool) -> None:
        self.files: dict[str, bytes] = {}
        self.figures: dict[str, Figure] = {}
        self._problem, self._style, self._drawing = problem, style, drawing
        groups = [list(group) for _, group in groupby(entries, key=lambda entry: entry.method)]
        finest = [min(group, key=lambda entry: entry.eps or 0) for group in groups]
        blocks = self._function(finest)
        for group, entry in zip(groups, finest, strict=True):
            blocks += self._method(group, entry)
        blocks += self._comparison(entries, finest)
        self.files["report.md"] = f"# {_TITLE}\n\n{markdown(blocks, style.digits)}".encode()
        self.files["report.tex"] = latex(blocks, style.digits, _TITLE).encode()

    def _function(self, entries: Sequence[Entry]) -> list[Block]:
        problem = self._problem
        ends = [end for entry in entries if entry.run and entry.answered for end in explored(entry.run)]
        a, b = (
            (problem.a, problem.b)
            if problem.bounded
            else (min(ends, default=problem.start), max(ends, default=problem.start))
        )
        shape = shape_of(problem.f, a, b, problem.sign, full=True)
        blocks: list[Block] = [Heading("The problem"), problem, *findings(shape, problem.sign)]
        blocks += self._picture(
            "function", "The function, with its extrema and inflections", shape_figure(problem, shape, _SAMPLES)
        )
        blocks += self._picture("derivative", "Its derivative", shape_figure(problem, shape, _SAMPLES, 1))
        return blocks + _shortened(features(shape, problem.sign), "lineopt analyze lists them all")

    def _method(self, group: Sequence[Entry], finest: Entry) -> list[Block]:
        method = finest.method
        blocks: list[Block] = [Heading(method.title)]
        for entry in group:
            if not (entry.run and entry.review):
                blocks += [entry.message] if entry is finest else []
                continue
            name = f"{method.name}{f'_{exact(entry.eps)}' if entry.eps else ''}.csv"
            sheet = run_sheet(entry.run, entry.review)
            self.files[name] = written(sheet, self._style).encode()
            if entry is finest:
                figure = run_figure(entry.run, around(*explored(entry.run), 0), _SAMPLES)
                blocks += self._picture(method.name, f"{method.title}: trial points, intervals and answer", figure)
                for block in sheet.blocks[1:]:
                    blocks += _shortened(block, f"{name} has them all") if isinstance(block, Table) else [block]
        return blocks

    def _comparison(self, entries: Sequence[Entry], finest: Sequence[Entry]) -> list[Block]:
        sheet = comparison_sheet(self._problem, entries)
        self.files["summary.csv"] = written(sheet, self._style).encode()
        blocks: list[Block] = [Heading("Comparison"), *sheet.blocks[1:]]
        if len(entries) == len(finest) and (eps := finest[0].eps) and self._drawing:
            entries = list(study(self._problem, (entry.method for entry in finest), sweep(self._problem, eps)))
        for by in ("iterations", "evaluations"):
            caption = f"The interval's length (for a method without one, the error) against {by}; grey: theory"
            blocks += self._picture(f"descent-{by}", caption, descent_figure(finest, by))
        for by in ("iterations", "evaluations") if finest[0].eps else ():
            blocks += self._picture(f"cost-{by}", f"{by.capitalize()} against ε", cost_figure(entries, by))
        return blocks

    def _picture(self, stem: str, caption: str, figure: Figure) -> list[Block]:
        if not self._drawing:
            return []
        self.figures[stem] = figure
        return [Picture(stem, caption)]


def _shortened(table: Table, where: str) -> list[Block]:
    if len(table.rows) <= _MOST_ROWS:
        return [table]
    return [
        table._replace(rows=table.rows[:_MOST_ROWS]),
        f"The first {_MOST_ROWS} of {len(table.rows):,} rows; {where}.",
    ]
