from lineopt_core.analysis.review import review
from lineopt_core.documents.run import run_sheet
from lineopt_core.search.driver import solve

from .arguments import Parser, read_problem
from .output import deliver, read_style

_EXAMPLES = """
    lineopt run "(x-8)^2" -2 20 --eps 1e-3
    lineopt run "x^2 sin x" "[-5; 0]" --method brent -o trace.csv
    lineopt run "x e^-x" --x0 0 --maximize --format json
"""


def parser() -> Parser:
    parser = Parser("run", "FORMULA [A B] [options]", _EXAMPLES)
    parser.takes_problem()
    parser.takes_output()
    return parser


def main(arguments: list[str]) -> int:
    options = parser().read(arguments)
    problem, style = read_problem(options), read_style(options)
    run = solve(problem)
    deliver(run_sheet(run, review(run)), style, options)
    return int(run.status.failed)
