from collections.abc import Callable, Iterator
from functools import partial

from lineopt_core.descent.direction import Direction, Heading
from lineopt_core.descent.objective import Iterate, Objective
from lineopt_core.formula.arrays import Array
from lineopt_core.text.messages import Message

from .steepest import STRAIGHT_DOWN

_LESSON = (
    Message(
        "Bend the gradient towards the last direction: p = {−|}∇f + βp, with β = ‖∇f‖² over its last value. The new "
        "direction is conjugate to the old, so it does not undo what that gained."
    ),
    Message(
        "With exact searches it ends a quadratic in n variables in n steps, and it stores no matrix. On other "
        "functions it starts afresh every n steps. It needs a closer search than other directions do."
    ),
)
_BENT = Message("p = {−|}∇f + βp = {p}, with β = {beta}.")
_CYCLE = Message("A cycle of {count:step|steps} is over, so start afresh.")
_UPHILL = Message("The conjugate direction would not lead {downhill|uphill}, so start afresh.")
CLOSE_SEARCH = 0.1  # Wolfe's c₂: only under ½ is a conjugate direction sure to lead downhill


def conjugate(f: Objective, iterates: Iterator[Iterate], beta_of: Callable[[Array, Array], float]) -> Iterator[Heading]:
    """`beta_of` takes the gradient and the one before."""
    here, why = next(iterates), Message()
    while True:
        p = -here.gradient
        yield Heading(p, "gradient", why + STRAIGHT_DOWN)
        before, here, why = here, next(iterates), _CYCLE.given(count=len(p))
        for _ in range(len(p) - 1):
            beta = beta_of(here.gradient, before.gradient)
            p = -here.gradient + beta * p
            if not p @ here.gradient < 0:
                why = _UPHILL
                break
            yield Heading(p, "conjugate", _BENT.given(beta=beta))
            before, here = here, next(iterates)


def _beta(g: Array, before: Array) -> float:
    return float((g @ g) / (before @ before))


DIRECTION = Direction(
    name="fletcher-reeves",
    title=Message("Fletcher–Reeves"),
    aliases=("fr", "cg", "conjugate gradients", "Флетчера-Ривса", "сопряжённых градиентов", "сопряжённые градиенты"),
    summary=Message("Conjugate gradients, with β from their lengths"),
    lesson=_LESSON,
    headings=partial(conjugate, beta_of=_beta),
    c2=CLOSE_SEARCH,
)
