"""The application: themes, the order of input, and the terminal's limits. The screens do the rest."""

import asyncio
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import ClassVar

from rich.segment import Segment
from textual.app import App
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.driver import Driver
from textual.events import Event, Key, MouseEvent, MouseMove, Paste
from textual.filter import LineFilter
from textual.screen import Screen

from lineopt_core.text.messages import Text
from lineopt_tui.terminal import colours

from .terminal.glyphs import cell_for_cell, in_ascii
from .terminal.job_control import obey_job_control, suspend
from .terminal.key_order import Typeahead
from .terminal.output import amended


class _Ascii(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [one if one.text.isascii() else Segment(cell_for_cell(one.text), one.style) for one in segments]


class Lineopt(App[None]):
    CSS_PATH = "dialogs/dialogs.tcss"
    ENABLE_COMMAND_PALETTE = ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+c", "quit", show=False, priority=True),
        Binding("ctrl+z", "suspend_process", show=False, priority=True),
    ]

    def __init__(self, first: Callable[[], Screen[None]], ascii: bool = False) -> None:
        self._first, self.ascii, self._ascii_filters = first, ascii, [_Ascii()] if ascii else []
        self.exported: list[Path] = []
        super().__init__()
        self._typeahead = Typeahead(self, super().on_event)
        self.animation_level = "none"
        self.ansi_theme_dark = self.ansi_theme_light = colours.NAMED
        self.register_theme(colours.DARK)
        self.register_theme(colours.LIGHT)
        self.theme = colours.first_theme().name

    def get_default_screen(self) -> Screen[None]:
        self.home = self._first()
        return self.home

    async def move_to(self, home: Screen[None]) -> None:
        """Textual's first screen cannot be replaced, so a second home lies over it, and later ones replace that."""
        self.home = home
        await (self.switch_screen(home) if len(self.screen_stack) > 1 else self.push_screen(home))

    def get_driver_class(self) -> type[Driver]:
        return amended(super().get_driver_class())

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii_filters]

    def on_load(self) -> None:
        self.set_class(self.console.color_system == "standard" and not self.is_headless, "sixteen-colours")
        for name in ("SIGTERM", "SIGHUP", "SIGINT"):  # so that the terminal is restored
            with suppress(AttributeError, NotImplementedError, RuntimeError):  # Windows, or not the main thread
                number = getattr(signal, name)
                asyncio.get_running_loop().add_signal_handler(number, partial(self.exit, return_code=128 + number))

    def on_mount(self) -> None:
        obey_job_control(self)
        self.run_worker(self._typeahead.run())

    async def on_event(self, event: Event) -> None:
        if isinstance(event, Key | Paste | MouseEvent) and not isinstance(event, MouseMove) and not event.is_forwarded:
            self._typeahead.add(event)
        else:
            await super().on_event(event)

    def say(self, text: Text) -> str:
        return "\n".join(map(in_ascii, str(text).split("\n"))) if self.ascii else str(text)

    def action_suspend_process(self) -> None:
        suspend(self)

    def action_switch_theme(self) -> None:
        self.theme = (colours.LIGHT if self.current_theme.dark else colours.DARK).name
