"""Keys and clicks in the order in which they were made.

Textual hands a key to the focused widget's queue and takes the next at once. In a burst, as over a slow link, Enter
then overtakes the text before it. So a key waits until no message is queued or being handled anywhere: by then the key
before has had all its effects, but for those that it left to a timer or a worker.
"""

import asyncio
import time
from collections import deque
from collections.abc import Awaitable, Callable
from typing import Any

from textual.app import App
from textual.events import Event, Key
from textual.widgets import Input

from .textual_internals import is_idle

# Seconds. Far more than a dialog takes to open; a handler that hangs must not lock the keyboard, and Ctrl+C with it.
_PATIENCE = 2.0


class Typeahead:
    def __init__(self, app: App[Any], handle: Callable[[Event], Awaitable[None]]) -> None:
        self._app, self._handle = app, handle
        self._waiting: deque[Event] = deque()
        self._arrived = asyncio.Event()

    def add(self, event: Event) -> None:
        self._waiting.append(event)
        self._arrived.set()

    async def run(self) -> None:
        must_wait = False
        while True:
            while not self._waiting:
                self._arrived.clear()
                await self._arrived.wait()
            if must_wait:  # before a key, not after one, so that a lone key has the event loop to itself
                await self._until_idle()
            must_wait = await self._deliver()

    async def _deliver(self) -> bool:
        """Hand over what is next. Returns whether its effects may still be under way."""
        screen, field = self._app.screen, self._app.focused
        if isinstance(field, Input) and (text := self._take_text()):
            field.replace(text, *field.selection)  # as one edit, or the editor would parse the formula at each letter
            return True
        event = self._waiting.popleft()
        await self._handle(event)
        # A full screen's own keys have acted by now. Not waiting for them lets a burst of steps be painted once.
        return event.is_forwarded or screen.is_modal or screen is not self._app.screen

    def _take_text(self) -> str:
        """The printable keys at the head of the queue."""
        text = ""
        while self._waiting and isinstance(key := self._waiting[0], Key) and key.is_printable:
            text += key.character or ""
            self._waiting.popleft()
        return text

    async def _until_idle(self) -> None:
        deadline = time.monotonic() + _PATIENCE
        while not self._is_all_idle() and time.monotonic() < deadline:
            await asyncio.sleep(0)

    def _is_all_idle(self) -> bool:
        # Covered screens count too: a dialog's result goes to the one that opened it.
        widgets = (widget for screen in self._app.screen_stack for widget in screen.walk_children(with_self=True))
        return is_idle(self._app) and all(map(is_idle, widgets))
