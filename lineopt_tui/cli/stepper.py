from lineopt_core.documents.summary import verdict
from lineopt_core.errors import InputError, did_you_mean
from lineopt_core.inputs.examples import EXAMPLES
from lineopt_tui import __version__

from . import COMMANDS
from .arguments import Parser, command_for, read_problem
from .launch import launch, require_terminal
from .output import emit, show

_DESCRIPTION = (
    "Step through one-dimensional minimisation, key by key. With no arguments it opens on an example.\n\n"
    "commands, each with its own -h:\n" + "\n".join(f"  {name:10}{meaning}" for name, meaning in COMMANDS.items())
)
_EXAMPLES = """
    lineopt "sin(x) - ln(x^2) - 1" 0.1 6.333
    lineopt "-x e^-x" "[0; 2pi]" --method brent --eps 1e-4
    lineopt run "(x-8)^2" -2 20 -o trace.csv
"""


def parser() -> Parser:
    parser = Parser("", "[FORMULA [A B]] [options]\n       lineopt COMMAND ...", _EXAMPLES, _DESCRIPTION)
    parser.add_argument("--version", action="version", version=f"lineopt {__version__}")
    parser.takes_problem()
    return parser


def main(arguments: list[str]) -> int:
    first = arguments[0] if arguments else ""
    if (
        len(first) > 3
        and first.isalpha()
        and "x" not in first[1:2] + first[-1:]
        and (hint := did_you_mean(first, COMMANDS))
    ):
        raise InputError(f"There is no command {first!r}.{hint}")
    options = parser().read(["-h"] if arguments == ["help"] else arguments)
    if not options.words and options.example is None:
        options.example = next(iter(EXAMPLES))
    problem = read_problem(options)
    require_terminal("lineopt run")
    from lineopt_core.analysis.review import review
    from lineopt_tui.screens.stepper import Stepper

    app = launch(lambda: Stepper(problem), options.ascii)
    if not app.return_code and isinstance(app.home, Stepper):
        trace = app.home.trace
        outcome = verdict(trace.run, trace.review or review(trace.run)) if trace.run else []
        show([trace.problem, *outcome], options.ascii)
        emit("".join(f"Wrote {path}\n" for path in app.exported) + f"To reopen: {command_for(trace.problem)}\n")
    return app.return_code or 0
