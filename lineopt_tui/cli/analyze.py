from lineopt_core.analysis.shape import shape_of
from lineopt_core.documents.analysis import shape_sheet

from .arguments import Parser, read_bounded
from .output import deliver, read_style

_EXAMPLES = """
    lineopt analyze "sin x - ln x^2 - 1" 0.1 25
    lineopt analyze "x + 1/x" "[-3; 3]" --format json
"""


def parser() -> Parser:
    parser = Parser("analyze", "FORMULA A B [options]", _EXAMPLES)
    parser.takes_function()
    parser.takes_output()
    return parser


def main(arguments: list[str]) -> int:
    options = parser().read(arguments)
    problem, style = read_bounded(options), read_style(options)
    shape = shape_of(problem.f, problem.a, problem.b, problem.sign, full=True)
    deliver(shape_sheet(problem, shape), style, options)
    return 0
