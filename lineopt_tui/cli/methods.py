from lineopt_core.documents.blocks import Block, Column, Table
from lineopt_core.methods import METHODS, method_named

from .arguments import Parser
from .output import show

_EXAMPLES = """
    lineopt methods
    lineopt methods brent
"""
_COLUMNS = (Column("name", "name", "text"), Column("idea", "idea", "text"), Column("options", "options", "text", 1))


def parser() -> Parser:
    return Parser("methods", "[NAME]", _EXAMPLES)


def main(arguments: list[str]) -> int:
    options = parser().read(arguments)
    chosen = [method_named(word) for word in options.words]
    rows = [{"name": m.name, "idea": m.summary, "options": " ".join(m.options)} for m in chosen or METHODS.values()]
    blocks: list[Block] = [Table(_COLUMNS, rows), *(paragraph for method in chosen for paragraph in method.lesson)]
    show(blocks, options.ascii)
    return 0
