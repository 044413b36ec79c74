"""Blocks as plain text."""

import math
from collections.abc import Callable, Iterable

from lineopt_core.documents.blocks import Block, Heading, Table
from lineopt_core.documents.summary import definition, domain
from lineopt_core.documents.typeset import typeset
from lineopt_core.search.problem import Problem
from lineopt_core.text.wrapping import wrap


def text(blocks: Iterable[Block], digits: int | None, width: float, say: Callable[[str], str]) -> str:
    lines: list[str] = []
    for block in blocks:
        match block:
            case Problem():
                lines.append(say(f"{definition(block)}  {domain(block)}"))
            case Heading():
                lines += ["", say(block.text)]
            case Table():
                lines += ["", *_table(block, digits, width, say), ""]
            case str() if width < math.inf:
                lines += wrap(say(block), int(width), indent="  ")
            case str():
                lines.append(say(block))
    return "\n".join(lines).strip("\n").replace("\n\n\n", "\n\n") + "\n"


def _table(table: Table, digits: int | None, width: float, say: Callable[[str], str]) -> list[str]:
    columns = typeset(table, digits, width, say=say, empty="-")
    rows = zip(*([one.title, say("─") * len(one.title), *one.cells] for one in columns), strict=True)
    lines = ["  ".join(row).rstrip() for row in rows]
    shown = [one.column for one in columns]
    if hidden := [column.title for column in table.columns if column not in shown]:
        lines.append(say(f"(Too wide for this terminal: {', '.join(hidden)}. A file or a pipe gets every column.)"))
    return lines
