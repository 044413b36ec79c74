"""Keys that arrive together, in an app whose handlers take their time."""

import asyncio
from typing import ClassVar

from textual.events import Key
from textual.screen import ModalScreen, Screen
from textual.widgets import Input

from lineopt_tui.app import Lineopt
from lineopt_tui.terminal import key_order

DAWDLE = 0.02  # seconds: hundreds of turns of the event loop, so that counting turns cannot pass
TIMEOUT = 10  # seconds: reached only by a failure


class Form(ModalScreen):
    BINDINGS: ClassVar = [("down", "next_field"), ("escape", "close")]

    def compose(self):
        yield from (Input(), Input())

    async def on_mount(self):
        await asyncio.sleep(DAWDLE)

    def on_input_changed(self, change):
        self.app.home.edits.append(change.value)

    async def action_next_field(self):
        await asyncio.sleep(DAWDLE)
        self.query(Input).last().focus()

    async def action_close(self):
        await asyncio.sleep(DAWDLE)
        self.dismiss([field.value for field in self.query(Input)])


class Home(Screen):
    BINDINGS: ClassVar = [("f", "form"), ("h", "hang"), ("q", "finish")]

    def __init__(self):
        super().__init__()
        self.results, self.edits, self.finished = [], [], asyncio.Future()

    async def action_form(self):
        await asyncio.sleep(DAWDLE)
        self.app.push_screen(Form(), self.take)

    async def take(self, result):
        await asyncio.sleep(DAWDLE)
        self.results.append(result)

    def action_hang(self):
        self.mount(field := Input(disabled=True))
        field.call_later(asyncio.wait, [self.finished], timeout=2 * TIMEOUT)

    def action_finish(self):
        self.finished.set_result(list(self.results))


async def results_of(*keys, app=None):
    """What the forms had returned when a `q` after these keys was handled."""
    app = app or Lineopt(Home)
    async with app.run_test():
        for key in (*keys, "q"):
            app.post_message(Key(key, key if len(key) == 1 else None))
        return await asyncio.wait_for(app.home.finished, TIMEOUT)


async def test_a_key_waits_for_a_screen_to_open_and_to_hand_back_its_result():
    assert await results_of("f", "a", "escape", "f", "b", "escape") == [["a", ""], ["b", ""]]


async def test_a_key_waits_for_the_focus_to_move():
    assert await results_of("f", "a", "down", "b", "escape") == [["a", "b"]]


async def test_a_handler_that_hangs_does_not_lock_the_keyboard(monkeypatch):
    monkeypatch.setattr(key_order, "_PATIENCE", DAWDLE)
    assert await results_of("h") == []


async def test_a_run_of_text_is_one_edit_at_the_cursor_or_over_the_selection():
    app = Lineopt(Home)
    assert await results_of("f", *"a b", "left", *"cd", "shift+left", *"ef", "escape", app=app) == [["a cefb", ""]]
    assert app.home.edits == ["a b", "a cdb", "a cefb"]
