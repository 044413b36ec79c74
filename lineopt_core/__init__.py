"""One-dimensional minimisation, step by step. The names below are public; all else is free to change."""

from typing import TYPE_CHECKING, Any

from .api import minimize, review, steps
from .errors import InputError
from .formula import Formula, parse
from .scipy_adapter import scipy_method
from .search import Run, Step

if TYPE_CHECKING:
    from .descent_api import descend, descent_steps

__all__ = [
    "Formula",
    "InputError",
    "Run",
    "Step",
    "descend",
    "descent_steps",
    "minimize",
    "parse",
    "review",
    "scipy_method",
    "steps",
]


def __getattr__(name: str) -> Any:
    """Descent needs NumPy, which is imported only then."""
    if name not in __all__:
        raise AttributeError(f"{__name__}.{name}")
    from . import descent_api

    return getattr(descent_api, name)
