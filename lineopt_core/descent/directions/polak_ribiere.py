from functools import partial

from lineopt_core.descent.direction import Direction
from lineopt_core.formula.arrays import Array
from lineopt_core.text.messages import Message

from .fletcher_reeves import CLOSE_SEARCH, conjugate

_LESSON = (
    Message(
        "Conjugate gradients, p = {−|}∇f + βp, with β = ∇f·(∇f − g)/‖g‖², where g is the last gradient. On a "
        "quadratic, with exact searches, that is Fletcher and Reeves's β."
    ),
    Message(
        "After a step that gained little, the two gradients are alike, β is near 0, and the direction turns back to "
        "the gradient by itself. So it is often the quicker of the two."
    ),
)


def _beta(g: Array, before: Array) -> float:
    return float(g @ (g - before) / (before @ before))


DIRECTION = Direction(
    name="polak-ribiere",
    title=Message("Polak–Ribière"),
    aliases=("pr", "Polak-Ribière", "Полака-Рибьера"),
    summary=Message("Conjugate gradients, with β from their change"),
    lesson=_LESSON,
    headings=partial(conjugate, beta_of=_beta),
    c2=CLOSE_SEARCH,
)
