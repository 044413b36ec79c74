import signal

import pyte
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lineopt_tui.terminal.changes import Changes
from lineopt_tui.terminal.styles import thrifty
from tests.support.terminal import LINEOPT, RIGHT, Terminal

STYLES = st.sampled_from(["31;40", "32;40", "1;31;40", "31;44", "7;31;40", "7;32;40"])
LINES = st.tuples(
    st.integers(1, 3),
    st.integers(1, 4),
    st.lists(st.tuples(STYLES, st.text("  ab⣿", max_size=7)), min_size=1, max_size=4),
)


def update(lines):
    return "".join(
        f"\x1b[{y};{x}H" + "".join(f"\x1b[{style}m{text}\x1b[0m" for style, text in runs) + "\n" for y, x, runs in lines
    )


def looks(screen):
    cells = (screen.buffer[y][x] for y in range(screen.lines) for x in range(screen.columns))
    return [(one.data, one.bg) if one.data == " " and not one.reverse else one for one in cells]


def shown(writes):
    screen = pyte.Screen(40, 4)
    pyte.Stream(screen).feed("".join(writes))
    return looks(screen)


@given(st.lists(st.lists(LINES, max_size=4).map(update) | st.just("\x1b[2J"), max_size=8))
def test_the_terminal_shows_the_same(writes):
    changes = Changes()
    assert shown(thrifty(changes.of(data)) for data in writes) == shown(writes)


def test_only_the_change_is_sent():
    changes = Changes()
    changes.of(update([(2, 1, [("31;40", "step 11 of 40")])]))
    assert changes.of(update([(2, 1, [("31;40", "step 12 of 40")])])) == update([(2, 7, [("31;40", "2")])])


@pytest.mark.slow
def test_a_screen_that_was_reached_by_keys_is_the_one_that_a_resize_draws_afresh():
    with Terminal([*LINEOPT, "(x-8)^2", "-2", "20", "--method", "halving"]) as terminal:
        terminal.type("", "step 0")
        for k in range(1, 8):
            terminal.type(RIGHT, f"step {k} ")
        terminal.type("m", "piyavskii")
        terminal.type("\x1b", "step 7 ")
        terminal.drain(1)
        reached = terminal.text
        terminal.screen.reset()
        terminal.resize(100, 30)
        terminal.process.send_signal(signal.SIGWINCH)
        terminal.type("", "q quit")
        terminal.screen.reset()
        terminal.resize(80, 24)
        terminal.process.send_signal(signal.SIGWINCH)
        terminal.type("", "(?s)step 7 .*q quit")
        terminal.drain(1)
        assert terminal.text == reached
