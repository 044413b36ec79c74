"""One-dimensional minimisation, step by step. The names below are public; all else is free to change."""

from .api import minimize, review, steps
from .errors import InputError
from .formula import Formula, parse
from .scipy_adapter import scipy_method
from .search import Run, Step

__all__ = ["Formula", "InputError", "Run", "Step", "minimize", "parse", "review", "scipy_method", "steps"]
