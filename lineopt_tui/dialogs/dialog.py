"""What the dialogs share: a frame with a title, a line of keys, labelled fields and a message."""

from typing import ClassVar, TypeVar

from textual import getters
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.events import Paste
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Input, Label, Static

from lineopt_core.formula.notations.characters import on_one_line
from lineopt_core.text.messages import Text
from lineopt_tui.app import Lineopt

Result = TypeVar("Result")
FORM_KEYS: list[BindingType] = [
    Binding("enter", "submit", priority=True),
    Binding("down", "app.focus_next", priority=True),
    Binding("up", "app.focus_previous", priority=True),
]


class _Entry(Input):
    def on_paste(self, paste: Paste) -> None:
        """Input would keep the first line alone. Line breaks stay, as marks, since they end comments and statements."""
        paste.prevent_default().stop()
        self.replace(on_one_line(paste.text), *self.selection)


class Dialog(ModalScreen[Result | None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close", priority=True)]
    app = getters.app(Lineopt)

    def __init__(self, title: Text, hints: Text) -> None:
        super().__init__()
        self.frame = VerticalScroll(id="frame", can_focus=False)
        self.frame.border_title, self.frame.border_subtitle = self.text(title), self.text(hints)

    def compose(self) -> ComposeResult:
        with self.frame:
            yield from self.body()

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def text(self, text: Text) -> Content:
        """Never markup."""
        return Content(self.app.say(text))

    def field(self, label: Text, widget: Widget) -> Horizontal:
        return Horizontal(Label(self.text(label)), widget, classes="field")

    def entry(self, name: str, value: str, placeholder: Text = "") -> Input:
        entry = _Entry(on_one_line(value), self.app.say(placeholder), id=name, compact=True)
        entry.cursor_blink = False  # an idle screen sends nothing
        return entry

    def tell(self, message: Text, is_error: bool = False) -> None:
        for place in self.query(Static).filter("#message"):  # none, once the dialog has closed
            place.update(self.text(message))
            place.set_class(is_error, "error")

    def finish(self, result: Result | None) -> None:
        if self.is_active:  # Textual fails on a second dismissal, which a double click or a late write would be
            self.dismiss(result)

    def action_close(self) -> None:
        self.finish(None)
