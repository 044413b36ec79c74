"""A Python callable as a function to minimise."""

import math
from collections.abc import Callable
from typing import Any

from .function import Function, Label


class PythonFunction(Function):
    def __init__(self, function: Callable[[float], Any]) -> None:
        self._function = function

    def __call__(self, x: float) -> float:
        value = self._function(x)
        return math.nan if isinstance(value, complex) else float(value)

    @property
    def label(self) -> Label:
        call = f"{getattr(self._function, '__name__', 'f')}(x)"
        return Label(call, call, latex="f(x)")
