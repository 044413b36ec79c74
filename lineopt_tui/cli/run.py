from lineopt_core.analysis.review import review
from lineopt_core.documents.run import run_sheet
from lineopt_core.search import solve

from .arguments import problem_in, settings_in
from .output import deliver, read_style
from .parser import Parser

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


def main(words: list[str]) -> int:
    arguments = parser().read(words)
    problem = problem_in(arguments)
    settings, style = settings_in(arguments, problem), read_style(arguments)
    run = solve(problem, settings)
    deliver(run_sheet(run, review(run)), style, arguments)
    return int(run.status.failed)
