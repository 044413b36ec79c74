"""The arguments that commands share, and the way back from a problem to its command."""

import argparse
import re
import shlex
from collections.abc import Iterable
from typing import Any, NoReturn

from lineopt_core.documents.summary import formula_of
from lineopt_core.documents.writers.formats import ENDINGS
from lineopt_core.errors import InputError, did_you_mean
from lineopt_core.inputs.examples import example_named
from lineopt_core.inputs.settings import OPTIONS, given_options, options_of, pose, read_option, read_params
from lineopt_core.methods import method_named
from lineopt_core.search.method import Method
from lineopt_core.search.problem import Problem
from lineopt_core.text.numerals import exact

from . import COMMANDS
from .output import emit

Options = argparse.Namespace


class Parser(argparse.ArgumentParser):
    """Takes a formula or a number that begins with a minus for what it is."""

    def __init__(self, command: str, usage: str, examples: str, description: str = "") -> None:
        super().__init__(
            f"lineopt {command}".strip(),
            f"%(prog)s {usage}",
            description or f"{COMMANDS[command].capitalize()}.",
            "examples:\n" + "\n".join(f"  {line.strip()}" for line in examples.strip().splitlines()),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        self.add_argument("words", nargs="*", help=argparse.SUPPRESS)
        self.add_argument("--ascii", action="store_true", help="no braille, box or Greek characters")

    def read(self, arguments: list[str]) -> Options:
        # argparse takes a word with a space in it for a value, and the spaces come off again below.
        last = arguments.index("--") if "--" in arguments else len(arguments)
        marked = [f" {word}" if re.match(r"-(?![ho]$|-[a-z])", word) else word for word in arguments[:last]]
        options, unknown = self.parse_known_intermixed_args([*marked, *(f" {word}" for word in arguments[last + 1 :])])
        if unknown:
            flag = unknown[0].partition("=")[0]
            close = did_you_mean(flag[2:], (name[2:] for name in self._option_string_actions))
            self.error(f"there is no option {flag}.{close.replace('mean ', 'mean --')}")
        options.words = [word.removeprefix(" ") for word in options.words]
        for name, value in vars(options).items():
            if isinstance(value, str):
                setattr(options, name, value.removeprefix(" "))
        return options

    def error(self, message: str) -> NoReturn:
        raise InputError(
            f"{message[0].upper()}{message[1:].rstrip('.')}{'.' * (message[-1] != '?')} See {self.prog} -h."
        )

    def print_help(self, file: Any = None) -> None:
        emit(self.format_help())

    def takes_function(self) -> None:
        self.add_argument("--maximize", action="store_true", help="seek the maximum")
        self.add_argument("--param", action="append", default=[], metavar="NAME=VALUE", help="a constant; repeatable")
        self.add_argument("--example", metavar="NAME", help="a built-in problem, in place of FORMULA A B")

    def takes_problem(self, several: bool = False) -> None:
        self.takes_function()
        group = self.add_argument_group("method")
        if several:
            group.add_argument("--methods", metavar="A,B,C", help="or all (default: the nine classical ones)")
        else:
            group.add_argument("--method", metavar="NAME", help="default golden; see lineopt methods")
        for name, option in OPTIONS.items():
            meaning = option.meaning + ("; or 1e-2,1e-4; or 1e-1..1e-7" if several and name == "eps" else "")
            group.add_argument(f"--{name}", metavar="|".join(option.choices) or option.placeholder, help=meaning)

    def takes_output(self, folder: bool = False) -> None:
        group = self.add_argument_group("output")
        if folder:
            group.add_argument("-o", "--output", metavar="DIR", required=True, help="the folder to write to")
        else:
            group.add_argument("--format", metavar="NAME", help=f"{', '.join(ENDINGS)} (default: by FILE, or table)")
            group.add_argument("-o", "--output", metavar="FILE", help="write to a file")
        group.add_argument("--force", action="store_true", help="replace what is there")
        group.add_argument("--decimal-comma", action="store_true", help="CSV with ; and decimal commas")
        group.add_argument("--digits", metavar="N", help="decimals in table, markdown and latex (default: by eps)")


def read_problem(options: Options) -> Problem:
    return _posed(options, options.words, _given(options, ("method", *OPTIONS)))


def read_function(options: Options, words: list[str], x0: str | None) -> Problem:
    """For a command that has no one method. Powell's takes any problem, with an interval or with only a start."""
    return _posed(options, words, {"method": "powell"} | ({} if x0 is None else {"x0": x0}))


def _given(options: Options, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(options, name)) is not None}


def _posed(options: Options, words: list[str], given: dict[str, Any]) -> Problem:
    if options.example is not None:
        if words:
            raise InputError("Give a formula or --example, not both.")
        example = example_named(options.example)
        words = [example.formula, example.a, example.b]
        method = method_named(given.get("method", example.options.get("method", "golden")))
        given = {n: v for n, v in example.options.items() if n in ("method", *options_of(method, True))} | given
    if not words:
        raise InputError('Give a formula and an interval, such as "(x-8)^2" -2 20, or --example NAME.')
    if len(words) > 3:
        raise InputError(f"{len(words)} arguments stand for FORMULA A B. Put a formula that has spaces in quotes.")
    return pose(*words, maximize=options.maximize, params=read_params(options.param), **given)


def read_bounded(options: Options) -> Problem:
    """The function and its interval, for a command that runs no method."""
    if len(options.words) == 1:
        raise InputError("Give an interval A B after the formula.")
    return _posed(options, options.words, {"method": "golden"})


def read_study(options: Options) -> tuple[Problem, list[Method], list[float | None]]:
    from lineopt_core.coursework.comparison import common_eps, read_methods, read_tolerances

    methods = read_methods(options.methods)
    problem = read_function(options, options.words, options.x0)
    given = _given(options, (name for name in OPTIONS if name != "eps"))
    for name in given:
        if not any(name in options_of(method, problem.bounded) for method in methods):
            raise InputError(f"None of the chosen methods uses --{name}. Leave it out.")
    params = formula_of(problem).params
    problem = problem._replace(**{name: read_option(name, value, params) for name, value in given.items()})
    return problem, methods, [common_eps(problem)] if options.eps is None else [*read_tolerances(options.eps)]


def command_for(problem: Problem) -> str:
    words = ["lineopt", str(formula_of(problem)), *(map(exact, (problem.a, problem.b)) if problem.bounded else ())]
    for name, value in {"method": problem.method.name, **given_options(problem)}.items():
        words += [f"--{name}", exact(value) if isinstance(value, float) else str(value)]
    return shlex.join(words + ["--maximize"] * problem.maximize)
