"""A tape run on NumPy arrays, alone or with a running bound on the rounding error."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from .tape import Tape
from .vocabulary import PRIMITIVES

Array = NDArray[np.float64]
T = TypeVar("T")

_ROUNDING = 2.0**-52
_UNDERFLOW = 1e-322


class Noisy(NamedTuple):
    value: Array
    noise: Array  # how far rounding may have moved the value


def evaluate(tape: Tape, xs: Array) -> list[Array]:
    """The tape's outputs at each x."""
    with np.errstate(all="ignore"):
        run = _run(tape, xs, np.array, lambda op, operands: _ufunc(op)(*operands))
        outputs = {place: value for place, value in run if place in tape.outputs}
    return [outputs[place] + np.zeros_like(xs) for place in tape.outputs]


def evaluate_noisy(tape: Tape, xs: Array, watch: Callable[[Noisy], None] | None = None) -> list[Noisy]:
    """The tape's outputs with their noise. `watch` sees them, and every part whose zero could make a sharp feature."""
    outputs, zeros, watched = {}, np.zeros_like(xs), _sharp_places(tape)
    with np.errstate(all="ignore"):
        for place, result in _run(tape, Noisy(xs, _EXACT), lambda value: Noisy(np.array(value), _EXACT), _apply_noisy):
            if watch and result.value.ndim and place in watched:
                watch(result)
            if place in tape.outputs:
                outputs[place] = Noisy(result.value + zeros, result.noise + zeros)
    return [outputs[place] for place in tape.outputs]


def _sharp_places(tape: Tape) -> set[int]:
    """Sums, products, sines and cosines keep a smooth function smooth; anything else may magnify what leads into it."""
    sharp: set[int] = set()
    for place, (op, operands, _) in reversed(list(enumerate(tape.operations))):
        if place in sharp or op not in ("+", "-", "neg", "*", "sin", "cos"):
            sharp.update(operands)
    # A part that only touches zero, as x² − 2x + 1 does, changes the sign of its slope there.
    return sharp.union(tape.outputs, (tape.slopes.get(place, place) for place in sharp))


def _run(tape: Tape, x: T, number: Callable[[float], T], apply: Callable[[str, list[T]], T]) -> Iterator[tuple[int, T]]:
    """Each place's result in turn. A result is let go after its last use, so long formulas need little memory."""
    last_use = {operand: place for place, operation in enumerate(tape.operations) for operand in operation.operands}
    live: dict[int, T] = {}
    for place, (op, operands, value) in enumerate(tape.operations):
        result = apply(op, [live[operand] for operand in operands]) if operands else number(value) if place else x
        for operand in operands:
            if last_use[operand] == place:
                live.pop(operand, None)
        if place in last_use:
            live[place] = result
        yield place, result


_EXACT = np.zeros(())


def _apply_noisy(op: str, operands: list[Noisy]) -> Noisy:
    function, values = _ufunc(op), [operand.value for operand in operands]
    value = function(*values)
    noise = np.abs(value) * _ROUNDING + _UNDERFLOW
    for index, (operand, operand_noise) in enumerate(operands):
        if operand_noise is _EXACT:
            continue
        if op in ("+", "-", "neg", "abs"):
            noise += operand_noise
        elif op == "*":
            noise += operand_noise * np.abs(values[1 - index])
        else:
            moved = (
                [*values[:index], operand + shift, *values[index + 1 :]] for shift in (operand_noise, -operand_noise)
            )
            up, down = (np.abs(function(*arguments) - value) for arguments in moved)
            noise += np.fmax(np.fmax(up, down), 0)
    return Noisy(value, noise)


@cache
def _ufunc(op: str) -> Callable[..., Any]:
    scalar, name, _ = PRIMITIVES[op]
    function: Callable[..., Any] = getattr(np, name) if name else np.vectorize(scalar, otypes=[float])
    return function
