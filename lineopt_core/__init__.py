"""One-dimensional minimisation, step by step. The names below are public; all else is free to change."""

from .errors import InputError
from .formula import Formula, parse
from .library import minimize, review, steps
from .run import Run
from .step import Step

__all__ = ["Formula", "InputError", "Run", "Step", "minimize", "parse", "review", "steps"]
