import sys
from contextlib import nullcontext

from lineopt_core.checking.audit import Audit, audit
from lineopt_core.checking.decoding import MAX_BYTES
from lineopt_core.checking.rules import NAMED
from lineopt_core.documents.check import audit_sheet
from lineopt_core.errors import InputError
from lineopt_core.methods import method_named
from lineopt_core.text.messages import Message
from lineopt_tui.export.files import path_of

from .arguments import problem_in
from .launch import launch, require_terminal
from .output import deliver, read_style
from .parser import Arguments, Parser

_EXAMPLES = """
    lineopt check table.csv "x^2 - 3x + e^-x" 0 4
    lineopt check table.csv "x^2 - 3x + e^-x" --method golden --show
"""


def parser() -> Parser:
    parser = Parser("check", "FILE FORMULA [A B] [options]", _EXAMPLES)
    parser.takes_function()
    parser.option("--method", "NAME", Message("hold the table to one of: {names}", names=", ".join(NAMED)))
    parser.option("--columns", "NAMES", Message("in place of the header, such as k,a,b,x1,x2,f1,f2"))
    parser.flag("--show", Message("open the table in the stepper, at its first fault"))
    parser.takes_output()
    return parser


def main(words: list[str]) -> int:
    arguments = parser().read(words)
    style = read_style(arguments)
    found = audited(arguments)
    if arguments.show:
        require_terminal(Message("lineopt check without --show"))
        from lineopt_tui.screens.check import CheckScreen

        if status := launch(lambda: CheckScreen(found), arguments.ascii).return_code:
            return status
    deliver(audit_sheet(found), style, arguments)
    return int(bool(found.faults))


def audited(arguments: Arguments) -> Audit:
    if len(arguments.words) < 2 - bool(arguments.example):
        raise InputError(Message('Give the table and its function, such as: lineopt check table.csv "x^2 - 3x" 0 4.'))
    data = _read(arguments.words.pop(0))
    method = arguments.method and method_named(arguments.method).name
    names = arguments.columns and [column.strip() for column in arguments.columns.split(",")]
    return audit(data, problem_in(arguments), method, names)


def _read(name: str) -> bytes:
    if name == "-" and sys.stdin is None:
        raise InputError(Message("Cannot read standard input: it is closed."))
    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else path_of(name).open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        refusal = Message("Cannot read {name}: {cause}. The table comes first, and then the formula.")
        raise InputError(refusal.given(name=name, cause=error.strerror)) from error
