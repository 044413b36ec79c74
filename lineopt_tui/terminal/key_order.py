"""Keys and clicks in the order in which they were made.

Textual hands a key to the focused widget's queue and takes the next at once. In a burst, as over a slow link, Enter
then overtakes the text before it. So in a dialog each key waits until the one before has had all its effects.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable
from typing import Any

from textual.app import App
from textual.events import Event

_QUIET_TURNS = 6  # of the event loop, in which a message would have moved on to another queue
_PATIENCE = 1.0  # seconds


class Typeahead:
    def __init__(self, app: App[Any], handle: Callable[[Event], Awaitable[None]]) -> None:
        self._app, self._handle = app, handle
        self.waiting: asyncio.Queue[Event] = asyncio.Queue()

    async def run(self) -> None:
        while True:
            event = await self.waiting.get()
            screen = self._app.screen
            await self._handle(event)
            # A full screen's own keys act at once. One that it does not know still travels, and could reach a dialog.
            if event.is_forwarded or screen.is_modal or screen is not self._app.screen:
                await self._settle()

    async def _settle(self) -> None:
        app, quiet, deadline = self._app, 0, time.monotonic() + _PATIENCE
        while quiet < _QUIET_TURNS and time.monotonic() < deadline and app.screen_stack:
            nodes = (app, *app.screen.walk_children(with_self=True))
            is_busy = not app.screen.is_mounted or any(node.message_queue_size for node in nodes)
            quiet = 0 if is_busy else quiet + 1
            await asyncio.sleep(0)
