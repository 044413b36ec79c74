"""From a file's bytes to its tables of numbers."""

from .decoding import decoded
from .printed import Printed
from .text import read_table


def read_tables(data: bytes) -> list[Printed]:
    """In the order of the file. Raises InputError if there is none."""
    return [read_table(decoded(data))]
