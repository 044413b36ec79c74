from lineopt_core.documents.writers.formats import Style
from lineopt_core.errors import printable
from lineopt_core.text.messages import Message
from lineopt_tui.export.files import path_of
from lineopt_tui.export.report import write_report

from .arguments import comparison_in
from .output import read_digits, tell
from .own_function import own_function, watching
from .parser import Parser

_EXAMPLES = """
    lineopt report "x^2 sin x" -5 0 --eps 1e-1..1e-7 -o lab1
    lineopt report --example well --methods dichotomy,golden,fibonacci --decimal-comma -o lab2
"""


def parser() -> Parser:
    parser = Parser("report", "FORMULA A B -o DIR [options]", _EXAMPLES)
    parser.takes_problem(several=True)
    parser.takes_output(folder=True)
    return parser


def main(words: list[str]) -> int:
    arguments = parser().read(words)
    style = Style("csv", read_digits(arguments.digits), arguments.decimal_comma)
    with own_function(arguments) as own:
        comparison = comparison_in(arguments, own)
        with watching(own) as say:
            note = write_report(path_of(arguments.output), comparison, style, arguments.force, say)
    done = Message("Wrote report.md, report.tex and their files in {folder}", folder=printable(arguments.output))
    tell(f"{done}\n{note}".strip(), arguments.ascii)
    return 0
