"""Which stepper a problem opens in. Each is imported only when it is needed."""

from typing import Any

from lineopt_core.inputs.examples import DESCENT_EXAMPLES, EXAMPLES
from lineopt_core.search import Problem

from .live_screen import LiveScreen


def home_for(problem: Any, settings: Any) -> LiveScreen:
    if isinstance(problem, Problem) and problem.f.is_costly:
        from .costly_stepper import CostlyStepper

        return CostlyStepper(problem, settings)
    if isinstance(problem, Problem):
        from .stepper import Stepper

        return Stepper(problem, settings)
    if problem.f.is_costly:
        from .costly_descent import CostlyDescentStepper

        return CostlyDescentStepper(problem, settings)
    from .descent import DescentStepper

    return DescentStepper(problem, settings)


def home_for_example(name: str) -> LiveScreen:
    if name in EXAMPLES:
        return home_for(*EXAMPLES[name].read())
    from lineopt_core.inputs.descent import read_descent

    example = DESCENT_EXAMPLES[name]
    return home_for(*read_descent(example.formula, example.start, direction=example.direction, method=example.method))
