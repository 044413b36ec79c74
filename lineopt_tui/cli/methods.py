from collections.abc import Iterable, Iterator

from lineopt_core.documents.blocks import Column, Table
from lineopt_core.methods import METHODS, method_named
from lineopt_core.search import Method, Needs
from lineopt_core.text.messages import Message

from .output import emit, laid_out, show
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
    if chosen := [method_named(word) for word in arguments.words]:
        show([_table(chosen), *(paragraph for method in chosen for paragraph in method.lesson)], arguments.ascii)
    else:
        emit("".join(f"{line}\n" for line in _grouped(arguments.ascii)))
    return 0


def _table(methods: Iterable[Method]) -> Table:
    return Table(_COLUMNS, [{"name": m.name, "idea": str(m.summary), "options": " ".join(m.options)} for m in methods])


def _grouped(ascii: bool) -> Iterator[str]:
    """Laid out as one table, so that the groups share their columns. Each has the rule, with its heading in it."""
    header, rule, *lines = laid_out([_table(METHODS.values())], ascii).splitlines()
    yield header
    dash = rule[0]
    for needs in Needs:
        yield f"{dash} {needs.value} ".ljust(len(rule), dash)
        yield from (line for method, line in zip(METHODS.values(), lines, strict=False) if method.needs is needs)
    yield from lines[len(METHODS) :]  # what a narrow terminal hides
