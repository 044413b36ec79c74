"""A Python callable as a function to minimise."""

import math
import reprlib
from collections.abc import Callable
from typing import Any

from lineopt_core.errors import InputError
from lineopt_core.text.messages import Message

from .function import Function, Label


class PythonFunction(Function):
    def __init__(self, function: Callable[[float], Any]) -> None:
        self._function = function

    def __call__(self, x: float) -> float:
        value = self._function(x)
        if getattr(value, "size", None) == 1:  # NumPy's numbers, and its arrays of one
            value = value.item()
        if isinstance(value, complex):
            return math.nan
        try:
            return float(value)
        except (TypeError, ValueError):
            refusal = Message("f must return one number, but at x = {at} it returned {value}.")
            raise InputError(refusal.given(at=x, value=reprlib.repr(value))) from None

    @property
    def label(self) -> Label:
        call = f"{getattr(self._function, '__name__', 'f')}(x)"
        return Label(call, call, latex="f(x)")
