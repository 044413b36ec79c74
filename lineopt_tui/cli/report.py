from lineopt_core.documents.writers.formats import Style
from lineopt_core.errors import printable
from lineopt_tui.export.files import path_of
from lineopt_tui.export.report import write_report

from .arguments import Parser, read_study
from .output import progress, read_digits, tell

_EXAMPLES = """
    lineopt report "x^2 sin x" -5 0 --eps 1e-1..1e-7 -o lab1
    lineopt report --example well --methods dichotomy,golden,fibonacci --decimal-comma -o lab2
"""


def parser() -> Parser:
    parser = Parser("report", "FORMULA A B -o DIR [options]", _EXAMPLES)
    parser.takes_problem(several=True)
    parser.takes_output(folder=True)
    return parser


def main(arguments: list[str]) -> int:
    options = parser().read(arguments)
    problem, methods, tolerances = read_study(options)
    style = Style("csv", read_digits(options.digits), options.decimal_comma)
    with progress() as say:
        note = write_report(path_of(options.output), problem, methods, tolerances, style, options.force, say)
    tell(f"Wrote report.md, report.tex and their files in {printable(options.output)}\n{note}".strip(), options.ascii)
    return 0
