"""From the arguments of compare and report to a comparison of descents. Import it late: it needs NumPy."""

from lineopt_core.coursework.descent_comparison import DescentComparison
from lineopt_core.descent.directions import DIRECTIONS, direction_named
from lineopt_core.errors import InputError
from lineopt_core.functions import Function
from lineopt_core.inputs.descent import descent_options_of, read_descent_options, search_named
from lineopt_core.inputs.lists import USUAL_DIRECTIONS, read_list, read_tolerances
from lineopt_core.methods import DEFAULT_METHOD
from lineopt_core.methods.lines import SEARCHES
from lineopt_core.text.messages import Message

from .parser import Arguments
from .several import descent_options_in, descent_problem_in


def descent_comparison_in(arguments: Arguments, own: Function | None) -> DescentComparison:
    problem, given = descent_problem_in(arguments, own), descent_options_in(arguments)
    directions = read_list(arguments.directions, direction_named, USUAL_DIRECTIONS, DIRECTIONS)
    methods = read_list(arguments.methods, search_named, [DEFAULT_METHOD], SEARCHES)
    for name, value in given.items():
        if value is not None and not any(name in descent_options_of(method) for method in methods):
            refusal = Message("None of the chosen methods uses --{option}. Leave it out.")
            raise InputError(refusal.given(option=name.replace("_", "-")))
    eps, line_eps = given.pop("eps"), given.pop("line_eps")
    options = read_descent_options(problem, given)
    return DescentComparison(
        problem,
        options,
        directions,
        methods,
        [options.tolerance] if eps is None else read_tolerances(eps),
        [None] if line_eps is None else read_tolerances(line_eps, "line_eps"),
    )
