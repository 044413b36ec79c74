import sys
from contextlib import nullcontext

from lineopt_core.checking.audit import Audit, audit
from lineopt_core.checking.decoding import MAX_BYTES
from lineopt_core.checking.rules import NAMED
from lineopt_core.documents.check import audit_sheet
from lineopt_core.documents.summary import formula_of
from lineopt_core.errors import InputError
from lineopt_core.methods import METHODS, method_named
from lineopt_core.search.problem import Problem
from lineopt_tui.export.files import path_of

from .arguments import Options, Parser, read_function
from .launch import launch, require_terminal
from .output import deliver, read_style

_EXAMPLES = """
    lineopt check table.csv "x^2 - 3x + e^-x" 0 4
    lineopt check table.csv "x^2 - 3x + e^-x" --method golden --show
"""


def parser() -> Parser:
    parser = Parser("check", "FILE FORMULA [A B] [options]", _EXAMPLES)
    parser.takes_function()
    parser.add_argument("--method", metavar="NAME", help=f"hold the table to one of: {', '.join(NAMED)}")
    parser.add_argument("--columns", metavar="NAMES", help="in place of the header, such as k,a,b,x1,x2,f1,f2")
    parser.add_argument("--show", action="store_true", help="open the table in the stepper, at its first fault")
    parser.takes_output()
    return parser


def main(arguments: list[str]) -> int:
    options = parser().read(arguments)
    style = read_style(options)
    problem, found = audited(options)
    if options.show:
        require_terminal("lineopt check without --show")
        from lineopt_tui.screens.check import CheckScreen

        if status := launch(lambda: CheckScreen(problem, found), options.ascii).return_code:
            return status
    deliver(audit_sheet(problem, found), style, options)
    return int(bool(found.faults))


def audited(options: Options) -> tuple[Problem, Audit]:
    if len(options.words) < 2 - bool(options.example):
        raise InputError('Give the table and its function, such as: lineopt check table.csv "x^2 - 3x" 0 4.')
    name, *words = options.words
    data = _read(name)
    method = options.method and method_named(options.method).name
    # Without A B the table gives the interval; until then a start point stands in for it.
    problem = read_function(options, words, x0="0" if len(words) == 1 else None)
    names = options.columns and [column.strip() for column in options.columns.split(",")]
    whole = (problem.a, problem.b) if problem.bounded else None
    found = audit(data, formula_of(problem), whole, problem.sign, method, names)
    shown = METHODS[found.case.rule.method if found.case else "golden"]
    return Problem(problem.f, found.truth.a, found.truth.b, shown, problem.maximize), found


def _read(name: str) -> bytes:
    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else path_of(name).open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"Cannot read {name}: {error.strerror}. The table comes first, and then the formula."
        ) from error
