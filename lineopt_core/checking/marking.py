"""A class: the list of who handed in what, and a mark for each."""

from collections.abc import Callable
from typing import NamedTuple

from lineopt_core.errors import InputError
from lineopt_core.formula.formula import Params
from lineopt_core.inputs.problem import read_problem
from lineopt_core.inputs.settings import read_option
from lineopt_core.methods import method_named
from lineopt_core.text.messages import Message, Text

from .audit import Audit, audit
from .reading import rows_of_text

_RUSSIAN = {"файл": "file", "формула": "formula", "функция": "formula", "а": "a", "метод": "method", "ε": "eps"}


class Entry(NamedTuple):
    """A row of the list, as it was written. An empty cell is None."""

    file: str
    formula: str | None
    a: str | None
    b: str | None
    method: str | None
    eps: str | None


class Mark(NamedTuple):
    file: str
    audit: Audit | None
    refusal: Text = ""  # why there is no audit


def read_class(data: bytes) -> list[Entry]:
    """Columns that it does not know, such as the student's name, are passed over."""
    rows = rows_of_text(data)
    headers = [[_RUSSIAN.get(name := cell.strip().lower(), name) for cell in row] for row in rows]
    top = next((index for index, names in enumerate(headers) if {"file", "formula"} <= {*names}), None)
    if top is None:
        raise InputError(Message("A class list needs the header file, formula, a, b; method and eps are optional."))
    entries = []
    for row in rows[top + 1 :]:
        cells = {name: cell.strip() or None for name, cell in zip(headers[top], row, strict=False)}
        entries.append(Entry(cells.get("file") or "", *map(cells.get, Entry._fields[1:])))
    if not entries:
        raise InputError(Message("The class list has a header and no rows."))
    return entries


def mark(entry: Entry, read: Callable[[str], bytes], maximize: bool = False, params: Params | None = None) -> Mark:
    try:
        if not (entry.file and entry.formula):
            raise InputError(Message("The list gives no file, or no formula."))
        problem = read_problem(entry.formula, entry.a, entry.b, maximize=maximize, params=params)
        method = method_named(entry.method) if entry.method else None
        eps = read_option("eps", entry.eps) if entry.eps else None
        return Mark(entry.file, audit(read(entry.file), problem, method, eps=eps))
    except InputError as refusal:
        return Mark(entry.file, None, refusal.reason)
    except Exception as error:  # even a fault of our own on one file must not cost the marks of the rest
        return Mark(entry.file, None, Message("lineopt failed on this file: {error}.", error=repr(error)))
