"""A page of text: the help, or a verdict in full."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.content import Content
from textual.widgets import Static

from lineopt_core.text.messages import Message, Text
from lineopt_tui.terminal.keys import Key, bindings

from .dialog import Dialog


class TextPage(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = bindings([Key("q w enter question_mark f1", "close", "")])

    def __init__(self, title: Text, paragraphs: Sequence[Text], keys: Sequence[Key] = ()) -> None:
        super().__init__(title, Message("↑↓ scroll · Esc close"))
        self.frame.can_focus = True
        self._paragraphs, self._keys = paragraphs, [key for key in keys if key.meaning]

    def body(self) -> ComposeResult:
        yield Static(self.text("\n\n".join(map(str, self._paragraphs))))
        labels = [self.app.say(" ".join(key.labels)) for key in self._keys]
        width = max(map(len, labels), default=0) + 2
        lines = zip(labels, self._keys, strict=True)
        yield Static(
            Content.assemble(
                *(
                    p
                    for label, key in lines
                    for p in ((f"\n{label:{width}}", "bold $primary"), self.app.say(key.meaning))
                )
            )
        )
