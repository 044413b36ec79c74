"""The parts of a document, described once for the screen and for every file."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from lineopt_core.functions import Label
from lineopt_core.text.messages import Text

from .statement import AnyStatement

Cell = float | str | None
Row = Mapping[str, Cell]


class Column(NamedTuple):
    name: str  # in CSV and JSON
    title: Text
    # A place is an x, a value is an f that may be compared, and a number one that is only read: see `notation`.
    style: Literal["place", "value", "number", "size", "slope", "eps", "ratio", "count", "text", "printed"]
    rank: int = 0  # where width is short, the highest rank is shed first, and 0 never


class Table(NamedTuple):
    columns: Sequence[Column]
    rows: Sequence[Row]
    accuracy: float | None = None  # what the digits of a place should show
    rivals: Sequence[tuple[float, float]] = ()  # values of f that the digits should tell apart
    caption: Text = ""  # only a report has them


class Heading(NamedTuple):
    text: Text


class Picture(NamedTuple):
    stem: str  # of its files, one PNG and one PDF
    caption: Text


class Derivative(NamedTuple):
    """A formula on a line of its own."""

    name: str  # such as ∂f/∂x
    latex_name: str
    label: Label

    def __str__(self) -> str:
        return f"{self.name} = {self.label.pretty}"


Block = AnyStatement | Derivative | Heading | Picture | Table | Text


class Sheet(NamedTuple):
    """What a command has to say, in the three shapes that formats need."""

    blocks: Sequence[Block]  # to be read
    table: Table  # for a spreadsheet
    record: Callable[[], dict[str, Any]]  # as JSON
    remarks: Sequence[Text] = ()  # what a spreadsheet has no place for, and must not hide

    @property
    def table_to_read(self) -> Table:
        return next((block for block in self.blocks if isinstance(block, Table)), self.table)
