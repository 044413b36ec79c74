"""A function to minimise, whatever it is made of."""

from .formula import FormulaFunction
from .function import Function, Label
from .python import PythonFunction

__all__ = ["FormulaFunction", "Function", "Label", "PythonFunction"]
