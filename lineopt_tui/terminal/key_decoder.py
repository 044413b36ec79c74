"""From the terminal's bytes to the text that Textual reads keys from.

A terminal sends Alt+n as Esc and then n. Over a slow link the two keys arrive together as well, and Textual takes them
for one: Alt+n, or Ctrl+Left for Esc b, or ¡ for Esc 1. No key of lineopt needs Alt, so here they are always two.
"""

import codecs
import re

# Straight after an Esc, unless it begins the code of a key: [ and O begin those of the arrows and their like, Tab makes
# Shift+Tab on the Linux console, and Backspace makes Alt+Backspace, which deletes a word.
_AFTER_ESCAPE = re.compile(r"(?<=\x1b)(?=[^\[O\t\x7f\x1b])")
# A terminal's report that it has no mode 0. It means nothing, but as a new sequence it ends the one that Esc began.
_NOTHING = "\x1b[?0;0$y"


class KeyDecoder:
    def __init__(self, encoding: str) -> None:
        self._decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
        self._last = ""  # an Esc may end one read, and its letter begin the next

    def decode(self, data: bytes, final: bool = False) -> str:
        before = self._last
        text = before + self._decoder.decode(data, final)
        self._last = text[-1:]
        return _AFTER_ESCAPE.sub(_NOTHING, text).removeprefix(before)
