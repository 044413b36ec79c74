"""All that relies on Textual's private parts. tests/tui/terminal/test_textual_internals.py tells when they change."""

from collections.abc import Callable
from functools import partial
from types import FunctionType

from textual.driver import Driver
from textual.message_pump import MessagePump

from .key_decoder import KeyDecoder


def reading(driver: type[Driver], encoding: str) -> type[Driver]:
    """A driver that reads keys in this encoding with a `KeyDecoder`, which takes a bad byte for an unknown character.

    Textual's reads strict UTF-8, with no hook for it. So the subclass has a copy of the reading method, in which the
    name of the decoder's factory means ours. Textual's own module and class stay as they are.
    """
    read: Callable[[Driver], None] | None = getattr(driver, "run_input_thread", None)
    if read is None:  # Windows hands over characters, not bytes
        return driver
    decoder = partial(KeyDecoder, encoding)
    names = read.__globals__ | {"getincrementaldecoder": lambda _: decoder}
    copy = FunctionType(read.__code__, names, argdefs=read.__defaults__, closure=read.__closure__)
    return type(driver.__name__, (driver,), {"run_input_thread": copy})


def is_idle(node: MessagePump) -> bool:
    """Whether an app or a widget is asleep on an empty queue of messages.

    The public `message_queue_size` is also 0 while the node is being mounted, or is halfway through a handler.
    """
    return not node.message_queue_size and bool(node._message_queue.ready_event._waiters)
