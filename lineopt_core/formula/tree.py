"""A formula as it was read."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


class Node:
    """An operator or function with its operands; or a leaf: `number`, `pi`, `e` or the variable `x`."""

    __slots__ = ("op", "operands", "value", "varies")

    def __init__(self, op: str, *operands: "Node", value: float = 0.0) -> None:
        self.op, self.operands, self.value = op, operands, value
        self.varies: bool = op == "x" or any(operand.varies for operand in operands)


def literal(value: float) -> Node:
    return Node("neg", literal(-value)) if value < 0 else Node("number", value=value + 0.0)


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
