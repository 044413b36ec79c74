from lineopt_core.coursework.comparison import require_a_run
from lineopt_core.documents.comparison import comparison_sheet

from .arguments import comparison_in
from .output import deliver, read_style
from .own_function import own_function, watching
from .parser import Parser

_EXAMPLES = """
    lineopt compare "x^2 sin x" -5 0
    lineopt compare "x^2 sin x" -5 0 --methods golden,brent --eps 1e-1..1e-7 -o summary.csv
"""


def parser() -> Parser:
    parser = Parser("compare", "FORMULA A B [options]", _EXAMPLES)
    parser.takes_problem(several=True)
    parser.takes_output()
    return parser


def main(words: list[str]) -> int:
    arguments = parser().read(words)
    with own_function(arguments) as own:
        comparison, style = comparison_in(arguments, own), read_style(arguments)
        with watching(own) as say:
            entries = comparison.totals(say)
    require_a_run(entries)
    deliver(comparison_sheet(comparison, entries), style, arguments)
    return int(not any(entry.answered for entry in entries))
