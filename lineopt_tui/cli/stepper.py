from contextlib import ExitStack
from typing import TYPE_CHECKING, cast

from lineopt_core.documents.statement import Statement
from lineopt_core.documents.summary import verdict
from lineopt_core.errors import InputError, did_you_mean
from lineopt_core.inputs.examples import EXAMPLES
from lineopt_core.search import Problem, Settings
from lineopt_core.text.messages import Message
from lineopt_tui import __version__

from .arguments import command_for, problem_in, settings_in
from .commands import COMMANDS
from .fetching import notes_on
from .launch import launch, require_terminal
from .output import emit, show
from .own_function import own_function
from .parser import Parser

if TYPE_CHECKING:
    from lineopt_tui.app import Lineopt
    from lineopt_tui.screens.stepper import Stepper

_EXAMPLES = """
    lineopt "sin(x) - ln(x^2) - 1" 0.1 6.333
    lineopt "-x e^-x" "[0; 2pi]" --method brent --eps 1e-4
    lineopt run "(x-8)^2" -2 20 -o trace.csv
"""


def parser() -> Parser:
    purpose = Message(
        "Step through one-dimensional minimisation, key by key. With no arguments it opens on an example."
    )
    commands = "".join(f"\n  {name:10}{meaning}" for name, meaning in COMMANDS.items())
    description = f"{purpose}\n\n{Message('commands, each with its own -h:')}{commands}"
    parser = Parser("", "[FORMULA [A B]] [options]\n       lineopt COMMAND ...", _EXAMPLES, description)
    parser.add_argument("--version", action="version", version=f"lineopt {__version__}")
    parser.takes_problem()
    return parser


def main(words: list[str]) -> int:
    with ExitStack() as stack:
        try:
            arguments = parser().read(["-h"] if words == ["help"] else words)
            own = stack.enter_context(own_function(arguments))
            if not (arguments.words or own) and arguments.example is None:
                arguments.example = next(iter(EXAMPLES))
            problem = problem_in(arguments, own)
            settings = settings_in(arguments, problem)
        except InputError:
            _refuse_a_mistyped_command(words[0])  # only now, since a word such as "ru" may be a formula
            raise
        require_terminal("lineopt run")
        app = launch(lambda: _first_screen(problem, settings), arguments.ascii)
    if not app.return_code:
        _sum_up(app, arguments.ascii)
    return app.return_code or 0


def _first_screen(problem: Problem, settings: Settings) -> "Stepper":
    if problem.f.is_costly:
        from lineopt_tui.screens.costly_stepper import CostlyStepper

        return CostlyStepper(problem, settings)
    from lineopt_tui.screens.stepper import Stepper

    return Stepper(problem, settings)


def _sum_up(app: "Lineopt", ascii: bool) -> None:
    trace = cast("Stepper", app.home).trace
    run = trace.so_far
    show([Statement(trace.problem, trace.settings.options), *(verdict(run, trace.reviewed()) if run else [])], ascii)
    reopen = Message("To reopen: {command}", command=command_for(trace.problem, trace.settings))
    emit("".join(f"{note}\n" for note in (*notes_on(app.exported), reopen)))


def _refuse_a_mistyped_command(word: str) -> None:
    if word.isalpha() and (hint := did_you_mean(word, COMMANDS)):
        raise InputError(Message("There is no command {word}.", word=repr(word)) + hint)
