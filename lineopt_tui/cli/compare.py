from collections.abc import Sequence
from typing import TYPE_CHECKING

from lineopt_core.coursework.comparison import AnyEntry, require_a_run
from lineopt_core.documents.blocks import Sheet
from lineopt_core.documents.comparison import comparison_sheet
from lineopt_core.documents.writers.formats import Style

from .arguments import comparison_in, is_a_descent
from .output import deliver, read_style
from .own_function import own_function, watching
from .parser import Arguments, Parser

if TYPE_CHECKING:
    from lineopt_core.functions.costly import CostlyFunction

_EXAMPLES = """
    lineopt compare "x^2 sin x" -5 0
    lineopt compare "x^2 sin x" -5 0 --methods golden,brent --eps 1e-1..1e-7 -o summary.csv
    lineopt compare "x^2 + 10y^2" --from 10,1 --directions steepest,bfgs --line-eps 1e-1..1e-6
"""


def parser() -> Parser:
    parser = Parser("compare", "FORMULA A B [options]", _EXAMPLES)
    parser.takes_problem(several=True)
    parser.takes_output()
    return parser


def main(words: list[str]) -> int:
    arguments = parser().read(words)
    with own_function(arguments) as own:
        entries, sheet, style = _descents(arguments, own) if is_a_descent(arguments) else _methods(arguments, own)
    require_a_run(entries)
    deliver(sheet, style, arguments)
    return int(not any(entry.answered for entry in entries))


def _methods(arguments: Arguments, own: "CostlyFunction | None") -> tuple[Sequence[AnyEntry], Sheet, Style]:
    comparison, style = comparison_in(arguments, own), read_style(arguments)
    with watching(own) as say:
        entries = comparison.totals(say)
    return entries, comparison_sheet(comparison, entries), style


def _descents(arguments: Arguments, own: "CostlyFunction | None") -> tuple[Sequence[AnyEntry], Sheet, Style]:
    from lineopt_core.documents.descents import descents_sheet

    from .descent_comparison import descents_in

    comparison, style = descents_in(arguments, own), read_style(arguments)
    with watching(own) as say:
        entries = comparison.totals(say)
    return entries, descents_sheet(comparison, entries), style
