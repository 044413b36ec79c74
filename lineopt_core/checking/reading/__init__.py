"""From a file's bytes to its tables of numbers: bytes ─▶ lines of cells ─▶ runs ─▶ columns."""

from collections.abc import Iterator

from lineopt_core.errors import InputError
from lineopt_core.text.messages import Message

from .columns import printed
from .decoding import COMPOUND, ZIP, check_size, decoded
from .delimiters import raw_rows
from .lines import Run
from .printed import Printed
from .runs import runs_in
from .text import runs_in_text

__all__ = ["Printed", "read_tables", "rows_of_text"]


def read_tables(data: bytes) -> list[Printed]:
    """In the order of the file. Raises InputError if there is none."""
    found = [(place, run) for place, runs in _parts(data) for run in runs]
    tables = [printed(run, place, alone=len(found) == 1) for place, run in found]
    if tables := [table for table in tables if table.lines]:
        return tables
    raise InputError(
        Message("No table was found: it needs rows of two or more numbers, split by , ; | tabs or spaces.")
    )


def rows_of_text(data: bytes) -> list[list[str]]:
    """The cells of a CSV file, or of a workbook's first sheet, as they stand. Empty rows are left out."""
    check_size(len(data))
    if not data.startswith((ZIP, COMPOUND)):
        return raw_rows(decoded(data))
    from .archives import unpacked
    from .workbooks import sheets

    return next(([line.cells for line in lines] for _, lines in sheets(data, unpacked(data))), [])


def _parts(data: bytes) -> Iterator[tuple[str, list[Run]]]:
    """The runs of each sheet, table or cell, with its name."""
    check_size(len(data))
    if data.startswith((ZIP, COMPOUND)):
        from . import archives, word, workbooks

        members = archives.unpacked(data)
        if word.BODY in members:
            yield from word.parts(members[word.BODY])
        else:
            yield from ((name, runs_in(lines)) for name, lines in workbooks.sheets(data, members))
    elif (text := decoded(data)).lstrip().startswith("{") and '"cell_type"' in text:
        from . import notebooks

        yield from notebooks.parts(text)
    else:
        yield "", runs_in_text(text)
