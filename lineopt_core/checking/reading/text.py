"""Text as a table of numbers: its delimiter, its header, and its rows without the titles and notes around them."""

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, zip_longest

from lineopt_core.errors import InputError
from lineopt_core.search.rough import Rough

from .cells import is_blank, read_number
from .printed import Printed

Line = tuple[int, list[str]]
SAMPLE = 200  # rows that are enough to tell how a table is laid out
_DELIMITERS = ("\t", ";", "|", "&", ",", r"\s{2,}", r"\s+")
_INTERVAL = re.compile(r"[\[(]\s*([^\s;]+(?=\s*;|,\s)|[^\s;,]+)\s*[;,]\s*([^\s;]+?)\s*[\])]")


def read_table(text: str) -> Printed:
    if re.match(r"\s*\{", text) and '"steps"' in text:
        return _assemble(list(_json_lines(text)))
    if "\\\\" in text:
        text = _without_latex(text)
    if len(named := list(_named_lines(text))) > 3:
        return _assemble(named)
    text = re.sub(r"(?m)^ *[(\[]([^()\[\]\n]*)[)\]],? *$", r"\1", text)  # a row printed as a tuple
    delimiter = max(_DELIMITERS, key=lambda delimiter: _merit(list(islice(_split(text, delimiter), SAMPLE))))
    return _assemble(list(_split(text, delimiter)))


def _split(text: str, delimiter: str) -> Iterator[Line]:
    if len(delimiter) > 1:
        rows = (re.split(delimiter, re.sub(r"(?<=[,;])\s(?=\S+\])", "", line.strip())) for line in text.split("\n"))
        yield from ((number, row) for number, row in enumerate(rows, 1) if any(row))
        return
    reader, number = csv.reader(io.StringIO(text.replace("│", "|")), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            if any(cells := [cell.strip() for cell in row]):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"Line {number} opens a quotation that never closes, or is too long for a table.") from None


def _json_lines(text: str) -> Iterator[Line]:
    position, number, names = 0, 1, None
    for match in re.compile(r"\{[^{}]*\}").finditer(text, text.index('"steps"')):
        position, number = match.start(), number + text.count("\n", position, match.start())
        try:
            step = json.loads(match[0])
        except (ValueError, RecursionError):
            raise InputError(f"Line {number} is not valid JSON.") from None
        if names is None:
            yield number, (names := list(step))
        yield number, [str(step.get(name)) for name in names]


def _named_lines(text: str) -> Iterator[Line]:
    """Rows printed as k=1 a=0.5 b=2, with the names that most of them have."""
    pair = r"(?<![^\s,;|])([^\s=:,;|]{1,20}) ?[=:] *(\[[^\[\]]{1,80}\]|[-+−.\d][^\s;|]*?)(?=,?(?:\s|$)|[;|]|,[^\W\d])"
    rows = [(number, dict(re.findall(pair, line))) for number, line in enumerate(text.split("\n"), 1)]
    for header, _ in Counter(tuple(row) for _, row in rows if len(row) > 1).most_common(1):
        own = [(number, list(row.values())) for number, row in rows if tuple(row) == header]
        yield from [(own[0][0], list(header)), *own]


def _without_latex(text: str) -> str:
    text = re.sub(r"\\(?:cdot|times)\b", "*", text)
    text = re.sub(r"\\\\|\\(?:hline|\w+rule|end(?:head|foot)|text\w*|math\w+)|[${}]", "", text)
    return text.replace("\\", "")


def _counts(cells: list[str]) -> tuple[int, int]:
    """Of numbers, and of words."""
    filled = [cell for cell in cells if not is_blank(cell)]
    numbers = [2 if _INTERVAL.fullmatch(cell) else bool(read_number(cell)) for cell in filled]
    return sum(numbers), numbers.count(0)


def _is_data(cells: list[str]) -> bool:
    numbers, words = _counts(cells)
    return numbers >= max(2, words)


def _merit(lines: list[Line]) -> tuple[int, int]:
    data = [cells for _, cells in lines if _is_data(cells)]
    return len(data), -sum(_counts(cells)[1] for cells in data)


def _assemble(lines: list[Line]) -> Printed:
    data = [line for line in lines if _is_data(line[1])]
    sample = list(zip_longest(*(cells for _, cells in data[:SAMPLE]), fillvalue=""))
    is_text = [words > numbers for numbers, words in (_counts(list(column)) for column in sample)]
    data = [line for line in data if not _is_remark(line[1], is_text)]
    if not data:
        raise InputError("No table was found: it needs rows of two or more numbers, split by , ; | tabs or spaces.")
    above = [
        cells for number, cells in lines if number <= data[0][0] and _counts(cells)[1] >= 2 and not _is_data(cells)
    ]
    width = Counter(len(cells) for _, cells in data).most_common(1)[0][0]
    header = next((cells for cells in above[::-1] if len(cells) >= width - 1), above[-1] if above else [])
    if len(header) < width - 1 and all(re.fullmatch(r"[-+]?\d*", cell) for _, row in data[:SAMPLE] for cell in row):
        raise InputError(f"Line {data[0][0]} has commas both between numbers and inside them. Save it with semicolons.")
    header = [""] * (width - len(header)) + header if len(header) >= width - 1 else []  # R leaves out the first name
    return _numbers(data, header, is_text)


def _is_remark(cells: list[str], is_text: list[bool]) -> bool:
    """Such as: Answer; 1.6; -2.03."""
    first = next(index for index, cell in enumerate(cells) if not is_blank(cell))
    return (
        not any(is_text[first : first + 1])
        and not re.match(r"[^\w]*\d", cells[first])
        and _counts(cells[: first + 1])[1] > 0
    )


def _numbers(data: list[Line], header: list[str], is_text: list[bool]) -> Printed:
    table = Printed([number for number, _ in data], [], [])
    has_point = any(re.fullmatch(r"-?\d+\.(\d{1,2}|\d{4,})", cell) for _, row in data[:SAMPLE] for cell in row)
    for index, texts in enumerate(zip_longest(*(cells for _, cells in data), fillvalue="")):
        name = header[index] if index < len(header) else ""
        if any(is_text[index : index + 1]):
            parts = [(name, [""] * len(texts))]
        elif any(map(_INTERVAL.fullmatch, texts[:SAMPLE])):
            pairs = [match.groups() if (match := _INTERVAL.fullmatch(text)) else (text, "") for text in texts]
            parts = [(end, [pair[side] for pair in pairs]) for side, end in enumerate("ab")]
        else:
            parts = [(name, list(texts))]
        for name, cells in parts:
            table.headers.append(name)
            table.columns.append([_cell(text, line, has_point) for text, line in zip(cells, table.lines, strict=True)])
    return table


def _cell(text: str, line: int, has_point: bool) -> Rough | None:
    if (number := read_number(text, has_point)) or is_blank(text):
        return number
    raise InputError(f"Line {line} has {text[:30]!r} in a column of numbers. Correct it, or leave the cell empty.")
