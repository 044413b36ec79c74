"""One small table, to be written in many ways."""

from lineopt_core.checking.reading import read_tables

HEADER = ["k", "a", "b", "x", "f(x)"]
ROWS = [
    ["1", "0.000", "4.000", "2.000", "0.490"],
    ["2", "0.000", "2.000", "1.000", "0.090"],
    ["3", "1.000", "2.000", "1.500", "0.040"],
    ["4", "1.000", "1.500", "1.250", "0.003"],
    ["5", "1.250", "1.500", "1.375", "0.006"],
    ["6", "1.250", "1.375", "1.313", "0.000"],
]
TABLE = [HEADER, *ROWS]
NUMBERS = [[float(cell) for cell in row] for row in ROWS]


def joined(rows, between=",", end="\n"):
    return "".join(between.join(row) + end for row in rows)


def read(text):
    return read_tables(text.encode())


def values(table):
    return [[cell and cell.value for cell in row] for row in zip(*table.columns, strict=True)]
