from lineopt_core.errors import InputError
from lineopt_core.methods.base import Method
from lineopt_core.problem import Problem
from lineopt_core.study import Entry, study
from lineopt_core.tables.comparison import comparison_sheet

from .arguments import Parser, read_study
from .output import counting, deliver, read_style

_EXAMPLES = """
    lineopt compare "x^2 sin x" -5 0
    lineopt compare "x^2 sin x" -5 0 --methods golden,brent --eps 1e-1..1e-7 -o summary.csv
"""


def parser() -> Parser:
    parser = Parser("compare", "FORMULA A B [options]", _EXAMPLES)
    parser.takes_problem(several=True)
    parser.takes_output()
    return parser


def main(arguments: list[str]) -> int:
    options = parser().read(arguments)
    (problem, methods, tolerances), style = read_study(options), read_style(options)
    entries = entries_of(problem, methods, tolerances)
    deliver(comparison_sheet(problem, entries), style, options)
    return int(not any(entry.answered for entry in entries))


def entries_of(problem: Problem, methods: list[Method], tolerances: list[float | None]) -> list[Entry]:
    entries = list(counting(study(problem, methods, tolerances), len(methods) * len(tolerances), "Run"))
    if not any(entry.run for entry in entries):
        raise InputError(entries[0].message)
    return entries
