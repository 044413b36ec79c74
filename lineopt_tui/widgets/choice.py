"""One of a few words, on one line."""

from collections.abc import Sequence
from typing import ClassVar

from textual.binding import BindingType
from textual.content import Content
from textual.events import Click
from textual.message import Message
from textual.widget import Widget


class Choice(Widget, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [("left", "move(-1)"), ("right,space", "move(1)")]

    class Changed(Message):
        pass

    def __init__(self, words: Sequence[str], value: str | None = None) -> None:
        super().__init__()
        self.words, self.value = list(words), value or words[0]

    def render(self) -> Content:
        return Content.assemble(
            *((f"[{word}]", "bold $primary") if word == self.value else f" {word} " for word in self.words)
        )

    def choose(self, word: str) -> None:
        if word != self.value:
            self.value = word
            self.refresh()
            self.post_message(self.Changed())

    def action_move(self, by: int) -> None:
        self.choose(self.words[(self.words.index(self.value) + by) % len(self.words)])

    def on_click(self, click: Click) -> None:
        owners = [word for word in self.words for _ in f"[{word}]"]
        self.choose(owners[min(click.x, len(owners) - 1)])
