from lineopt_core.coursework.comparison import gathered
from lineopt_core.documents.comparison import comparison_sheet

from .arguments import Parser, read_study
from .output import deliver, progress, read_style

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
    with progress() as say:
        entries = gathered(problem, methods, tolerances, say)
    deliver(comparison_sheet(problem, entries), style, options)
    return int(not any(entry.answered for entry in entries))
