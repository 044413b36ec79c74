"""A function to minimise, whatever it is made of."""

from .formula import FormulaFunction
from .function import Breakdown, Function, Label
from .python import PythonFunction

__all__ = ["Breakdown", "FormulaFunction", "Function", "Label", "PythonFunction"]
