"""Rows whose cells carry their own names: k=1 a=0 b=2, on one line or on several; and lineopt's JSON."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lineopt_core.errors import InputError
from lineopt_core.text.messages import Message

from .cells import WRAPPED
from .lines import Line, commonest
from .markup import undressed

_NUMBER = r"[-+−–]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[eE][-+−]?\d+| ?[×·*] ?10\^[-−]?\d+)?%?"
_VALUE = re.compile(  # a number that an operator follows is working, not the result
    rf"(?:(?<![<>])[=:≈∈]\s*|(?=\[))([\[(]\s*{_NUMBER}\s*[,; ]\s*{_NUMBER}\s*[\])]|{_NUMBER}|nan)"
    r"(?![\w(]|[.,]\d|\s*[-+−*/·×^]\s*[\d(]|\s*[=≈])"
)
_HEADING = re.compile(
    r"\W*(?:([^\W\d]+)\.?\s+[#№]?\s*)?(\d+)(?=\s*[:)\]|]|\.?\s+(?:[^\W\d]|\[)|[.,]?\s+[-=*(\[]*$|\.?$|, \D)"
)
_CALL = re.compile(rf"([^\W\d]['′]*)\(({_NUMBER})\)")
_LONGEST_NAME = 40  # characters; anything longer is a sentence
_MOST_POINTS = 4  # x1 to x4 may be four columns; more such names are one column, numbered by the iteration
_RARE = 1 / 4  # a name in fewer of the records than this is a setting or a result; a probe may be in only half


class _Field(NamedTuple):
    name: str
    text: str
    line: int
    heads: bool = False  # as in "Iteration 3"


_Record = dict[tuple[str, int], _Field]  # by name, and by how many of that name came before


def json_lines(text: str) -> Iterator[Line]:
    position, number, names = 0, 1, None
    for match in re.compile(r"\{[^{}]*\}").finditer(text, text.index('"steps"')):
        position, number = match.start(), number + text.count("\n", position, match.start())
        try:
            step = json.loads(match[0])
        except (ValueError, RecursionError):
            raise InputError(Message("Line {line} is not valid JSON.", line=number)) from None
        if names is None:
            yield Line(number, names := list(step))
        yield Line(number, [str(step.get(name)) for name in names])


def record_lines(text: str) -> list[Line]:
    """A header, a line for each record, and the prose between them."""
    texts = [undressed(line) for line in WRAPPED.sub(r"\1", text).split("\n")]
    records = _records(_unnumbered([list(_fields(line, number)) for number, line in enumerate(texts, 1)]))
    records = [record for record in records if len(record) > 1]
    seen = Counter(key for record in records for key in record)
    keys = [key for key, count in seen.items() if count > 1 and count >= _RARE * max(seen.values())]
    usual = commonest(sum(key in record for key in keys) for record in records)
    fullest = max(records, key=lambda record: sum(key in record for key in keys), default={})
    keys = [key for key in fullest if key in keys] + [key for key in keys if key not in fullest]
    rows = [_row(record, keys) for record in records if len(keys) > 1 and _belongs(record, keys, usual)]
    if len(rows) < 2:
        return []
    used = {line for row in rows for line in row.cell_lines.values()}
    prose = [Line(number, [line]) for number, line in enumerate(texts, 1) if number not in used and line.strip()]
    header = Line(rows[0].number, [name for name, _ in keys])
    return sorted([header, *rows, *prose], key=lambda line: line.number)


def _fields(line: str, number: int) -> Iterator[_Field]:
    start = 0
    if heading := _HEADING.match(line):
        yield _Field(heading[1] or "", heading[2], number, heads=True)
        start = heading.end()
    for value in _VALUE.finditer(line, start):
        name = re.split(r"\s*[=≈]", line[start : value.start()])[0].split(": ")[-1].strip(" \t,;:|.-*<>{}•")
        name = re.sub(r"""^\[?(['"])(.*)\1$""", r"\2", name)  # a key in quotes; f' keeps its prime
        name, start = name.lstrip(")] "), value.end()
        if call := _CALL.fullmatch(name):  # f(0.76) = -24.36 gives both
            yield _Field("x", call[2], number)
            name = f"{call[1]}(x)"
        if len(name) <= _LONGEST_NAME:
            yield _Field(name, value[1], number)


def _unnumbered(lines: list[list[_Field]]) -> list[list[_Field]]:
    """a1, a2, a3 and so on all become ak."""
    forms = defaultdict(set)
    for name in {field.name for fields in lines for field in fields}:
        forms[re.sub(r"\d+", "k", name)].add(name)
    stems = {name: stem for stem, names in forms.items() if len(names) > _MOST_POINTS for name in names}
    if not stems:
        return lines
    return [[field._replace(name=stems.get(field.name, field.name)) for field in fields] for fields in lines]


def _records(lines: list[list[_Field]]) -> list[_Record]:
    """A record begins at a heading, or, where there are none, when a name comes again."""
    lines = [fields for fields in lines if fields]
    headings = Counter(fields[0].name for fields in lines if fields[0].heads)
    heading = next((name for name, count in headings.most_common(1) if count > 2), None)
    records: list[_Record] = [{}]
    repeats: Counter[str] = Counter()
    for fields in lines:
        if heading is None:
            begins = any(repeats[field.name] for field in fields)
        else:
            begins = fields[0].heads and fields[0].name == heading
        if begins:
            records.append({})
            repeats.clear()
        for field in fields:
            records[-1][field.name, repeats[field.name]] = field
            repeats[field.name] += 1
    return records


def _belongs(record: _Record, keys: list[tuple[str, int]], usual: int) -> bool:
    """The settings above and the result below share only some names with the rows."""
    shared = sum(key in record for key in keys)
    return shared >= usual or (keys[0] in record and shared > 1 and 2 * shared > len(record))


def _row(record: _Record, keys: list[tuple[str, int]]) -> Line:
    lines = {column: record[key].line for column, key in enumerate(keys) if key in record}
    return Line(min(lines.values()), [record[key].text if key in record else "" for key in keys], cell_lines=lines)
