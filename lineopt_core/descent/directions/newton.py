from collections.abc import Iterator

import numpy as np

from lineopt_core.descent.direction import Direction, Heading
from lineopt_core.descent.objective import Iterate, Objective
from lineopt_core.formula.arrays import Array
from lineopt_core.search import Failure, Status
from lineopt_core.text.messages import Message

_LESSON = (
    Message(
        "Replace f by the quadratic that has its gradient and its Hessian H, and head for where that is level: "
        "p = −H⁻¹∇f. The step α = 1 goes all the way there."
    ),
    Message(
        "Close to a smooth {minimum|maximum} the right digits double at each step, however narrow the valley. Further "
        "away it may head for a saddle, and where H is singular it has no direction at all."
    ),
)
_LEVEL_POINT = Message("p = −H⁻¹∇f = {p}, to where the quadratic model is level.")
_SINGULAR = Message("The Hessian is singular, so there is no Newton's direction. Try marquardt.")
_NO_HESSIAN = Message("f has no finite second derivatives here.")

_WORST_CONDITION = 1e14  # beyond it, hardly a digit of the direction is right
_BALANCINGS = 8  # rounds of Ruiz's scaling, each of which halves the digits by which the scales differ


def headings(f: Objective, iterates: Iterator[Iterate]) -> Iterator[Heading]:
    for here in iterates:
        hessian, units = balanced(finite_hessian(f, here.x))
        if not np.linalg.cond(hessian) < _WORST_CONDITION:
            raise Failure(Status.STALLED, _SINGULAR)
        yield Heading(-np.linalg.solve(hessian, here.gradient * units) * units, "newton", _LEVEL_POINT)


def finite_hessian(f: Objective, x: Array) -> Array:
    if not np.isfinite(hessian := f.hessian(x)).all():
        raise Failure(Status.UNDEFINED, _NO_HESSIAN)
    return hessian


def balanced(hessian: Array) -> tuple[Array, Array]:
    """In units that make its largest entries 1, and those units. Badly scaled variables then do not look singular."""
    units = np.ones(len(hessian))
    for _ in range(_BALANCINGS):
        sizes = np.abs(hessian * np.outer(units, units)).max(axis=1)
        units /= np.sqrt(np.where(sizes > 0, sizes, 1))
    return hessian * np.outer(units, units), units


DIRECTION = Direction(
    name="newton",
    title=Message("Newton's direction"),
    aliases=("Newton-Raphson", "Ньютон", "Ньютона", "Ньютона-Рафсона"),
    summary=Message("To the level point of the quadratic model"),
    lesson=_LESSON,
    headings=headings,
    is_scaled=True,
)
