"""Keys straight after Esc, as Textual's own parser reads them behind our decoder."""

import pytest
from textual._xterm_parser import XTermParser

from lineopt_tui.terminal.key_decoder import KeyDecoder

PRINTABLE = [char for char in map(chr, range(32, 127)) if char not in "[O"] + list("тЖ§")


def keys(*reads):
    decoder, parser = KeyDecoder("utf-8"), XTermParser()
    texts = filter(None, map(decoder.decode, reads))
    return [event.key for text in [*texts, ""] for event in parser.feed(text)]  # "" ends the input


def bytewise(data):
    return [bytes([byte]) for byte in data]


@pytest.mark.parametrize("reads", [lambda data: [data], bytewise])
def test_any_key_counts_after_escape(reads):
    for key in [*PRINTABLE, "\r", "\x03", "\x1b", "\x1b[C", "\x1bOP", "nn"]:
        assert keys(*reads(f"\x1b{key}".encode())) == ["escape", *keys(key.encode())], repr(key)


@pytest.mark.parametrize(
    ("code", "key"), [(b"\x1b[C", "right"), (b"\x1bOP", "f1"), (b"\x1b\t", "shift+tab"), (b"\x1b\x7f", "ctrl+w")]
)
def test_the_code_of_a_key_stays_whole(code, key):
    assert keys(code) == keys(*bytewise(code)) == [key]


def test_a_letter_long_after_escape_comes_alone():
    decoder = KeyDecoder("utf-8")
    decoder.decode(b"\x1b")
    assert [event.key for event in XTermParser().feed(decoder.decode(b"n"))] == ["n"]
