"""The numbers of a document's figures."""

from collections.abc import Iterable, Iterator
from itertools import count

from lineopt_core.text.messages import Message

from .blocks import Block, Picture


def with_figures_numbered(blocks: Iterable[Block]) -> Iterator[Block]:
    numbers = count(1)
    for block in blocks:
        if isinstance(block, Picture):
            yield Picture(
                block.stem, Message("Figure {number}. {caption}", number=next(numbers), caption=block.caption)
            )
        else:
            yield block
