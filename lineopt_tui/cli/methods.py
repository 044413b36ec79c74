from lineopt_core.documents.blocks import Block, Column, Table
from lineopt_core.methods import METHODS, method_named
from lineopt_core.text.messages import Message

from .output import show
from .parser import Parser

_EXAMPLES = """
    lineopt methods
    lineopt methods brent
"""
_COLUMNS = (
    Column("name", Message("name"), "text"),
    Column("idea", Message("idea"), "text"),
    Column("options", Message("options"), "text", 1),
)


def parser() -> Parser:
    return Parser("methods", "[NAME]", _EXAMPLES)


def main(words: list[str]) -> int:
    arguments = parser().read(words)
    chosen = [method_named(word) for word in arguments.words]
    rows = [
        {"name": m.name, "idea": str(m.summary), "options": " ".join(m.options)} for m in chosen or METHODS.values()
    ]
    blocks: list[Block] = [Table(_COLUMNS, rows), *(paragraph for method in chosen for paragraph in method.lesson)]
    show(blocks, arguments.ascii)
    return 0
