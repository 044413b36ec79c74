"""A page of text: the help, or a verdict in full."""

from collections.abc import Sequence
from typing import ClassVar

from rich.table import Table
from rich.text import Text as Plain
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.widgets import Static

from lineopt_core.text.messages import Message, Text
from lineopt_tui.terminal.keys import Key, bindings

from .dialog import Dialog


class TextPage(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = bindings([Key("q w enter question_mark f1", "close", "")])

    def __init__(
        self,
        title: Text,
        paragraphs: Sequence[Text],
        keys: Sequence[Key] = (),
        further: Sequence[tuple[Text, Text]] = (),
    ) -> None:
        super().__init__(title, Message("↑↓ scroll · Esc close"))
        self.frame.can_focus = True
        self._paragraphs = paragraphs
        self._lists = [(" ".join(key.labels), key.meaning) for key in keys if key.meaning], further

    def body(self) -> ComposeResult:
        yield Static(self.text("\n\n".join(map(str, self._paragraphs))))
        for listed in filter(None, self._lists):
            table = Table.grid(padding=(0, 2))
            for label, meaning in listed:
                table.add_row(
                    Plain(self.app.say(label), f"bold {self.app.current_theme.primary}"), Plain(self.app.say(meaning))
                )
            yield Static(table, classes="list")
