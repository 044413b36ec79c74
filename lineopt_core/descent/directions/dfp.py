from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from lineopt_core.descent.direction import Direction, Heading
from lineopt_core.descent.objective import Iterate, Objective
from lineopt_core.formula.arrays import Array
from lineopt_core.text.messages import Message

_LESSON = (
    Message(
        "Newton's direction without the Hessian: p = {−|}B∇f, where B learns its inverse. B is the identity at first. "
        "After a step s that changed the gradient by y, B is mended so that By = s."
    ),
    Message(
        "Davidon, Fletcher and Powell's was the first such rule. With exact searches it ends a quadratic in n steps, "
        "but after a rough search it is slow to put a poor B right."
    ),
)
_FIRST = Message("B is the identity at first, so p = {−|}∇f = {p}.")
_UPDATED = Message("B has learnt from the last step, and p = {−|}B∇f = {p}.")
_KEPT = Message("f bent the wrong way along the last step, so B stays as it was: p = {−|}B∇f = {p}.")
_SPOILT = Message("Rounding has spoilt B, so it is the identity again: p = {−|}∇f = {p}.")


def quasi_newton(
    f: Objective, iterates: Iterator[Iterate], update: Callable[[Array, Array, Array], Array]
) -> Iterator[Heading]:
    """`update` takes B, s and y."""
    here = next(iterates)
    inverse, kind, reason = np.eye(len(here.x)), "gradient", _FIRST
    while True:
        if not here.gradient @ inverse @ here.gradient > 0 and kind != "gradient":
            inverse, kind, reason = np.eye(len(here.x)), "gradient", _SPOILT
        yield Heading(-inverse @ here.gradient, kind, reason)
        before, here = here, next(iterates)
        s, y = here.x - before.x, here.gradient - before.gradient
        if s @ y > 0:
            inverse, kind, reason = update(inverse, s, y), "updated", _UPDATED
        else:
            kind, reason = "kept", _KEPT


def _update(inverse: Array, s: Array, y: Array) -> Array:
    foreseen = inverse @ y
    updated: Array = inverse + np.outer(s, s) / (s @ y) - np.outer(foreseen, foreseen) / (y @ foreseen)
    return updated


DIRECTION = Direction(
    name="dfp",
    title=Message("Davidon–Fletcher–Powell"),
    aliases=("Davidon-Fletcher-Powell", "ДФП", "Дэвидона-Флетчера-Пауэлла"),
    summary=Message("Learns the inverse Hessian from the gradients"),
    lesson=_LESSON,
    headings=partial(quasi_newton, update=_update),
    is_scaled=True,
)
