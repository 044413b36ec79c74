from lineopt_core.documents.summary import verdict
from lineopt_core.errors import InputError, did_you_mean
from lineopt_core.inputs.examples import EXAMPLES
from lineopt_core.text.messages import Message
from lineopt_tui import __version__

from .arguments import command_for, problem_in, settings_in
from .commands import COMMANDS
from .fetching import notes_on
from .launch import launch, require_terminal
from .output import emit, show
from .parser import Parser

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
    try:
        arguments = parser().read(["-h"] if words == ["help"] else words)
        if not arguments.words and arguments.example is None:
            arguments.example = next(iter(EXAMPLES))
        problem = problem_in(arguments)
        settings = settings_in(arguments, problem)
    except InputError:
        _refuse_a_mistyped_command(words[0])  # only now, since a word such as "ru" may be a formula
        raise
    require_terminal("lineopt run")
    from lineopt_tui.screens.stepper import Stepper

    app = launch(lambda: Stepper(problem, settings), arguments.ascii)
    if not app.return_code and isinstance(app.home, Stepper):
        trace = app.home.trace
        outcome = verdict(trace.run, trace.reviewed()) if trace.run else []
        show([app.home.statement, *outcome], arguments.ascii)
        notes = list(notes_on(app.exported))
        notes.append(Message("To reopen: {command}", command=command_for(trace.problem, trace.settings)))
        emit("".join(f"{note}\n" for note in notes))
    return app.return_code or 0


def _refuse_a_mistyped_command(word: str) -> None:
    if word.isalpha() and (hint := did_you_mean(word, COMMANDS)):
        raise InputError(Message("There is no command {word}.", word=repr(word)) + hint)
