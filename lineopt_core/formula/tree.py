"""A formula as it was read."""

import math
from collections.abc import Callable
from typing import TypeVar

from .vocabulary import PRIMITIVES

T = TypeVar("T")


class Node:
    """An operation with its operands; or a leaf: `number`, `pi`, `e` or `x`, the variable numbered `value`."""

    __slots__ = ("op", "operands", "text", "value", "varies")

    def __init__(self, op: str, *operands: "Node", value: float = 0.0, text: str = "") -> None:
        self.op, self.operands, self.value = op, operands, value
        self.text = text  # a number's decimal digits, which `value` may have rounded
        self.varies: bool = op == "x" or any(operand.varies for operand in operands)


def literal(value: float) -> Node:
    return Node("neg", literal(-value)) if value < 0 else Node("number", value=value + 0.0, text=repr(abs(value)))


def is_square(node: Node) -> bool:
    """A square number or a square, whose root nobody would write."""
    if node.op == "^":
        return node.operands[1].value == 2
    return node.op == "number" and node.value**0.5 % 1 == 0


def whole_value(root: Node) -> int | None:
    """The value of whole numbers that are only added, subtracted and multiplied."""

    def combine(node: Node, operands: list[float]) -> float:
        if node.op == "number":
            return node.value if node.value % 1 == 0 else math.nan
        return PRIMITIVES[node.op].scalar(*operands) if node.op in ("+", "-", "*", "neg") else math.nan

    value = fold(root, combine)
    return int(value) if math.isfinite(value) else None


def fold(root: Node, combine: Callable[[Node, list[T]], T]) -> T:
    """Combine the tree from its leaves up. A long sum is a deep tree, so this does not recurse."""
    pending, results = [(root, False)], list[T]()
    while pending:
        node, ready = pending.pop()
        if ready:
            first = len(results) - len(node.operands)
            results[first:] = [combine(node, results[first:])]
        else:
            pending += [(node, True), *((operand, False) for operand in reversed(node.operands))]
    return results[0]
