"""One of a few words, on one line."""

from collections.abc import Iterable, Mapping
from typing import ClassVar

from textual.binding import BindingType
from textual.content import Content
from textual.events import Click
from textual.message import Message
from textual.widget import Widget

from lineopt_core.text.messages import Text


class Choice(Widget, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [("left", "move(-1)"), ("right,space", "move(1)")]

    class Changed(Message):
        pass

    def __init__(self, words: Iterable[str], value: str | None = None) -> None:
        """A mapping gives each word the label that is shown for it."""
        super().__init__()
        self.words = list(words)
        self.value = value or self.words[0]
        self._labels: Mapping[str, Text] = words if isinstance(words, Mapping) else {word: word for word in self.words}

    def render(self) -> Content:
        return Content.assemble(
            *(
                (f"[{label}]", "bold $primary") if word == self.value else f" {label} "
                for word, label in self._labels.items()
            )
        )

    def choose(self, word: str) -> None:
        if word != self.value:
            self.value = word
            self.refresh()
            self.post_message(self.Changed())

    def action_move(self, by: int) -> None:
        self.choose(self.words[(self.words.index(self.value) + by) % len(self.words)])

    def on_click(self, click: Click) -> None:
        owners = [word for word, label in self._labels.items() for _ in f"[{label}]"]
        self.choose(owners[min(click.x, len(owners) - 1)])
