"""Built-in problems, each with what it teaches."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lineopt_core.errors import InputError, unknown
from lineopt_core.methods import DEFAULT_METHOD, METHODS
from lineopt_core.search import Problem, Settings
from lineopt_core.text.messages import Message

from .problem import read_problem
from .settings import read_settings

if TYPE_CHECKING:
    from lineopt_core.descent.task import DescentProblem, DescentSettings


@dataclass(frozen=True)
class Example:
    formula: str
    a: str
    b: str
    lesson: Message
    method: str = DEFAULT_METHOD
    options: Mapping[str, str] = field(default_factory=dict)

    def read(self) -> tuple[Problem, Settings]:
        problem = read_problem(self.formula, self.a, self.b)
        return problem, read_settings(problem, METHODS[self.method], self.options)


_STOCK = "sin(x) - ln(x^2) - 1"
_SINH_SINE = "sinh((3x^4 - x + sqrt(17) - 3)/2) + sin((5^(1/3) x^3 - 5^(1/3) x + 1 - 2*5^(1/3))/(-x^3 + x + 2))"

EXAMPLES = {
    "sine-log": Example(_STOCK, "0.1", "6.333", Message("One valley, though not a convex one")),
    "square": Example("(x - 8)^2", "-2", "20", Message("The plain case: a parabola hits it at once")),
    "well": Example("(x^2 - 5)^2/7 - 1", "0", "10", Message("A steep wall beside a shallow well misleads parabolas")),
    "dips": Example(_STOCK, "0.1", "25", Message("Four minima, and the method decides which you get")),
    "wave": Example("x^2 sin x", "-5", "0", Message("A smooth valley with a level end, for comparing costs")),
    "waves": Example("x^2 sin x", "-15", "-5", Message("Two valleys, and the first cut drops the deeper one")),
    "sinh-sine": Example(_SINH_SINE, "0", "1", Message("A fearsome formula with a tame graph"), method="parabola"),
    "humps": Example(
        "1/((x - 0.3)^2 + 0.01) + 1/((x - 0.9)^2 + 0.04) - 6",
        "0.3",
        "1",
        Message("Brent's method changes from golden to parabolic steps"),
        method="brent",
        options={"eps": "1e-4"},
    ),
    "kink": Example("|x - 1| + x/2", "-2", "3", Message("A corner at the minimum: parabolas lose their lead")),
    "edge": Example("sqrt(x)", "0.05", "0.4", Message("The minimum is at an end, where f′ is not zero")),
    "overshoot": Example(
        "sqrt(1 + x^2)",
        "-6",
        "6",
        Message("Convex and smooth, yet Newton overshoots ever more"),
        method="newton",
        options={"x0": "1.1"},
    ),
}


@dataclass(frozen=True)
class DescentExample:
    formula: str
    start: str
    lesson: Message
    direction: str = "steepest"
    method: str = DEFAULT_METHOD

    def read(self) -> "tuple[DescentProblem, DescentSettings]":
        from .descent import read_descent  # late, since it needs NumPy

        return read_descent(self.formula, self.start, direction=self.direction, method=self.method)


DESCENT_EXAMPLES = {
    "bowl": DescentExample("(x^2 + 10y^2)/2", "10, 1", Message("Steepest descent zigzags in a narrow bowl")),
    "rosenbrock": DescentExample(
        "100(y - x^2)^2 + (1 - x)^2", "-1.2, 1", Message("A valley that bends"), "bfgs", "wolfe"
    ),
    "himmelblau": DescentExample(
        "(x^2 + y - 11)^2 + (x + y^2 - 7)^2", "0, 0", Message("Four minima, and the start decides"), "polak-ribiere"
    ),
    "saddle": DescentExample("x^2 + y^4 - 2y^2", "2, 0", Message("The gradient vanishes at a saddle too")),
}


ALL_EXAMPLES: dict[str, Example | DescentExample] = {**EXAMPLES, **DESCENT_EXAMPLES}


def example_named(name: str) -> Example:
    if name in DESCENT_EXAMPLES:
        raise InputError(Message("{name} is an example in several variables, and this needs one.", name=name))
    if name not in EXAMPLES:
        raise unknown(Message("Unknown example {name}."), name, ALL_EXAMPLES)
    return EXAMPLES[name]
