"""A problem as it is stated at the head of a screen or a document."""

from typing import Any, NamedTuple

from lineopt_core.search import Options, Problem
from lineopt_core.text.messages import Message
from lineopt_core.text.numerals import short, span


class Statement(NamedTuple):
    problem: Problem
    options: Options = Options()

    @property
    def start(self) -> float:
        return self.options.start(self.problem)

    @property
    def definition(self) -> str:
        label = self.problem.f.label
        return f"f({label.variable}) = {label.pretty}{' → max' if self.problem.maximize else ''}"

    @property
    def domain(self) -> Message:
        if self.problem.bounded:
            return Message("on {interval}", interval=span(self.problem.a, self.problem.b))
        return Message("from x₀ = {x0}", x0=short(self.start))

    def record(self) -> dict[str, Any]:
        """For JSON, where eps has a key of its own."""
        f, a, b, maximize, _ = self.problem
        return {"formula": f.label.text, "a": a, "b": b, "maximize": maximize} | self.options._replace(eps=None).given

    def __str__(self) -> str:
        return f"{self.definition}  {self.domain}"
