import sys
from collections.abc import Iterator

import numpy as np

from lineopt_core.descent.direction import Direction, Heading
from lineopt_core.descent.objective import Iterate, Objective
from lineopt_core.text.messages import Message

from .newton import finite_hessian

_LESSON = (
    Message(
        "Newton's direction with a damped Hessian: p = −(H {+|−} μI)⁻¹∇f. A large μ makes it a short step along the "
        "gradient, and a small one makes it Newton's. μ starts at 10⁴, and is halved after each step."
    ),
    Message(
        "μ is doubled until the damped Hessian is definite, so p always leads {downhill|uphill}, even where Newton's "
        "direction fails. The price is a dozen cautious steps at the start."
    ),
)
_DAMPED = Message("p = −(H {+|−} μI)⁻¹∇f = {p}, with μ = {mu}.")
_RAISED = Message("μ had to be raised to make that matrix definite.")

_FIRST_DAMPING = 1e4


def headings(f: Objective, iterates: Iterator[Iterate]) -> Iterator[Heading]:
    mu = _FIRST_DAMPING
    for here in iterates:
        bends, axes = np.linalg.eigh(finite_hessian(f, here.x))
        reason = _DAMPED if bends[0] + mu > 0 else _DAMPED + _RAISED
        while not bends[0] + mu > 0:
            mu *= 2
        yield Heading(-axes @ (axes.T @ here.gradient / (bends + mu)), "damped", reason.given(mu=mu))
        mu = max(mu / 2, sys.float_info.min)  # at 0, no doubling would help


DIRECTION = Direction(
    name="marquardt",
    title=Message("Marquardt's direction"),
    aliases=("Levenberg-Marquardt", "Марквардт", "Марквардта"),
    summary=Message("From the gradient to Newton's, as damping fades"),
    lesson=_LESSON,
    headings=headings,
    is_scaled=True,
)
