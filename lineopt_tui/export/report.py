"""A folder with all that a lab report needs. It states what was measured; the conclusions are the author's."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from lineopt_core.coursework.comparison import AnyEntry, require_a_run
from lineopt_core.documents.blocks import Block, Heading, Picture, Row, Sheet, Table
from lineopt_core.documents.writers.formats import Style, for_a_workbook, written
from lineopt_core.documents.writers.latex import latex
from lineopt_core.documents.writers.markdown import markdown
from lineopt_core.documents.writers.office import NO_OFFICE, has_excel, has_word
from lineopt_core.errors import InputError
from lineopt_core.methods import METHODS
from lineopt_core.text.messages import Message, Text, paragraph
from lineopt_core.text.numerals import exact
from lineopt_tui.figures.figure import Figure

from .files import Exists, failure, save

Progress = Callable[[Text], object]
NO_FIGURES = Message(
    "The figures need matplotlib. Install it beside lineopt (pip install matplotlib), and write the report again."
)
_MOST_ROWS = 200  # of a table in the text; its CSV has them all


class Report(ABC):
    """What the reports in one variable and in several have in common."""

    title: Message

    def __init__(self, style: Style) -> None:
        self.has_an_answer = False  # known once it is written
        self._files: dict[str, bytes] = {}
        self._tables: dict[str, Table] = {}  # for the workbook
        self._office = has_word() and has_excel()
        self.texts = ["report.md", "report.tex", *(["report.docx"] if self._office else [])]
        self._figures: dict[str, Figure] = {}
        self._titles: dict[str, str] = {}  # for the legends, by the name of an entry
        self._style, self._drawing = style._replace(format="csv"), find_spec("matplotlib") is not None

    def write(self, folder: Path, overwrite: bool, progress: Progress) -> Text:
        """Returns a note if an extra is missing."""
        if not overwrite and any(os.path.lexists(folder / name) for name in self.texts):
            raise Exists(Message("A report in {folder} exists already.", folder=folder))
        blocks = self._compose(progress)
        self._files["report.md"] = f"# {self.title}\n\n{markdown(blocks, self._style.digits)}".encode()
        self._files["report.tex"] = latex(blocks, self._style.digits, self.title).encode()
        for number, (stem, figure) in enumerate(self._figures.items(), 1):
            from lineopt_tui.figures.paper import printed

            progress(Message("Drawing figure {number} of {count}…", number=number, count=len(self._figures)))
            self._files |= {f"{stem}.{kind}": data for kind, data in printed(figure).items()}
        if self._office:
            progress(Message("Writing…"))
            self._add_office_files(blocks)
        _save(folder, self._files, overwrite)
        return paragraph("" if self._drawing else NO_FIGURES, "" if self._office else NO_OFFICE)

    def _add_office_files(self, blocks: Sequence[Block]) -> None:
        from lineopt_core.documents.writers.excel import workbook
        from lineopt_core.documents.writers.word import word

        pictures = {stem: self._files[f"{stem}.png"] for stem in self._figures}
        self._files["report.docx"] = word(blocks, self._style.digits, self.title, pictures)
        summary_first = {"summary": self._tables["summary"]} | self._tables
        self._files["tables.xlsx"] = workbook(summary_first, self._style.digits)

    @abstractmethod
    def _compose(self, progress: Progress) -> list[Block]:
        """Makes the runs, and the text about them."""

    def _take_stock(self, entries: Sequence[AnyEntry]) -> None:
        require_a_run(entries)
        self.has_an_answer = any(entry.answered for entry in entries)
        self._titles = {entry.name: self._legend(entry) for entry in entries}

    def _legend(self, entry: AnyEntry) -> str:
        return str(entry.method.title)

    def _add_csv(self, name: str, sheet: Sheet) -> None:
        self._files[name] = written(sheet, self._style).encode()
        if self._office:
            self._tables[name.removesuffix(".csv")] = for_a_workbook(sheet)

    def _summary(self, sheet: Sheet) -> list[Block]:
        self._add_csv("summary.csv", sheet)
        return [Heading(Message("Comparison")), *map(self._with_titles, sheet.blocks[1:])]

    def _picture(self, stem: str, caption: Message, figure: Figure) -> list[Block]:
        if not self._drawing:
            return []
        curves = [curve._replace(label=self._titles.get(curve.label, curve.label)) for curve in figure.curves]
        self._figures[stem] = figure._replace(curves=curves)
        return [Picture(stem, caption)]

    def _with_titles(self, block: Block) -> Block:
        if not isinstance(block, Table):
            return block
        return block._replace(rows=[{**row, **self._titles_in(row)} for row in block.rows])

    def _titles_in(self, row: Row) -> dict[str, str]:
        """A reader of a report knows a method by its title, in their own language, and not by its name as an option."""
        return {"method": str(METHODS[str(row["method"])].title)}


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
