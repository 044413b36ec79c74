"""Text that is fit for the screen: every character one cell wide, and in ASCII where the terminal has no more."""

import re
from functools import lru_cache

from rich.cells import cell_len

from lineopt_core.errors import printable
from lineopt_core.plain import plain


def _stroke(dots: int) -> str:
    """The ASCII character that looks most like a braille cell."""
    left = [row for row, bit in enumerate((0x01, 0x02, 0x04, 0x40)) if dots & bit]
    right = [row for row, bit in enumerate((0x08, 0x10, 0x20, 0x80)) if dots & bit]
    rows = left + right
    if not rows:
        return " "
    if max(rows) - min(rows) < 2:
        return "'-._"[round(sum(rows) / len(rows))]
    slant = sum(right) / len(right) - sum(left) / len(left) if left and right else 0
    return "\\" if slant > 0 else "/" if slant < 0 else "|"


_LOOKALIKES = {"│┃▏▕▊▎▌▐": "|", "─━▔▁▂▃▄▅▆▇▀": "-", "┤├┬┼└┘┌┐╭╮╰╯": "+", "░┄": ".", "●◆": "@", "○•": "o", "★": "*"}
_LOOKALIKES |= {"█": "#", "▶": ">", "▲↑": "^", "▼↓": "v", "✓": "+", "✗": "x", "◇": "~", "━": "="}
_DRAWN = {ord(char): like for chars, like in _LOOKALIKES.items() for char in chars}
_DRAWN |= {0x2800 + dots: _stroke(dots) for dots in range(256)}


@lru_cache(maxsize=1024)
def in_unicode(text: str) -> str:
    text = re.sub(r"(?<![\w-])-(?=[\d∞])", "−", printable(text))
    return text if cell_len(text) == len(text) else "".join(char if cell_len(char) == 1 else "?" for char in text)


@lru_cache(maxsize=1024)
def in_ascii(text: str) -> str:
    return plain(printable(text).translate(_DRAWN))


def cell_for_cell(text: str) -> str:
    """In ASCII and just as wide, for what is laid out already."""
    return re.sub(
        r"[^\x00-\x7f]",
        lambda char: plain(char[0])[: cell_len(char[0])].ljust(cell_len(char[0])),
        text.translate(_DRAWN),
    )
