from functools import partial

import numpy as np

from lineopt_core.descent.direction import Direction
from lineopt_core.formula.arrays import Array
from lineopt_core.text.messages import Message

from .dfp import quasi_newton

_LESSON = (
    Message(
        "Newton's direction without the Hessian: p = {−|}B∇f. B is the identity at first, and after each step it is "
        "mended by the rule of Broyden, Fletcher, Goldfarb and Shanno."
    ),
    Message(
        "With exact searches its points are those of dfp. It also puts a poor B right within a few steps, so a rough "
        "search such as wolfe is enough. That pair is what most libraries use."
    ),
)


def _update(inverse: Array, s: Array, y: Array) -> Array:
    turn = np.eye(len(s)) - np.outer(s, y) / (s @ y)
    updated: Array = turn @ inverse @ turn.T + np.outer(s, s) / (s @ y)
    return updated


DIRECTION = Direction(
    name="bfgs",
    title=Message("BFGS"),
    aliases=("quasi-Newton", "БФГШ"),
    summary=Message("Learns the inverse Hessian; bears a rough search"),
    lesson=_LESSON,
    headings=partial(quasi_newton, update=_update),
    is_scaled=True,
)
