from lineopt_core.analysis.review import review
from lineopt_core.coursework.forecast import outlook
from lineopt_core.documents.run import run_sheet
from lineopt_core.search import Driver

from .arguments import problem_in, settings_in
from .output import INTERRUPTED_STATUS, deliver, read_style
from .own_function import own_function, watching
from .parser import Parser

_EXAMPLES = """
    lineopt run "(x-8)^2" -2 20 --eps 1e-3
    lineopt run "x^2 sin x" "[-5; 0]" --method brent -o trace.csv
    lineopt run "x e^-x" --x0 0 --maximize --format json
    lineopt run --command "./simulate {x}" 0 90 --method adaptive --eps 0.1 --journal angles.csv
"""


def parser() -> Parser:
    parser = Parser("run", "FORMULA [A B] [options]", _EXAMPLES)
    parser.takes_problem()
    parser.takes_output()
    return parser


def main(words: list[str]) -> int:
    arguments = parser().read(words)
    with own_function(arguments) as own:
        problem = problem_in(arguments, own)
        settings, style = settings_in(arguments, problem), read_style(arguments)
        driver = Driver(problem, settings)
        with watching(problem.f, lambda: outlook(problem, settings, own.usual_seconds if own else None)):
            run = driver.run_until_interrupted()
    deliver(run_sheet(run, review(run)), style, arguments)
    return INTERRUPTED_STATUS if run.is_interrupted else int(run.status.failed)
