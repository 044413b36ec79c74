"""The colours of the dark and the light theme. None carries a meaning alone."""

import os
from functools import cache

from rich.color import STANDARD_PALETTE  # type: ignore[attr-defined]
from rich.style import Style
from rich.terminal_theme import TerminalTheme
from textual.theme import Theme

# Each colour on dark, on light, and among a 16-colour terminal's own on dark and on light.
# Greys are kept dull enough that a 256-colour terminal rounds them to grey, and not to navy.
_COLOURS = {
    "text": ("#d7dae0", "#24292f", "white", "black"),
    "strong": ("bold #ffffff", "bold #000000", "bold bright_white", "bold black"),
    "dim": ("#959dab", "#5c6570", "white", "black"),
    "axis": ("#858d9b", "#6a737d", "white", "black"),
    "faint": ("#59616f", "#a8acb2", "bright_black", "bright_black"),
    "rung": ("#6b7486", "#8c96a3", "bright_black", "bright_black"),
    "shade": ("on #25272c", "on #f1f1f1", "none", "none"),
    "dropped": ("#3d434f", "#d2d2d2", "bright_black", "white"),
    "curve": ("#5fc8f0", "#0a6fc2", "bright_cyan", "blue"),
    "model": ("#e58fe0", "#a531a8", "bright_magenta", "magenta"),
    "theory": ("#858d9b", "#7d8691", "bright_black", "bright_black"),
    "probe": ("bold #ffd166", "bold #b35900", "bold bright_yellow", "bold red"),
    "trail": ("#b79b5b", "#b08850", "yellow", "yellow"),
    "interval": ("#7ed6a5", "#1a7f4b", "bright_green", "green"),
    "good": ("bold #7ee08a", "bold #137333", "bold bright_green", "bold green"),
    "warning": ("#ffb454", "#9a5200", "bright_yellow", "magenta"),
    "error": ("bold #ff7b85", "bold #c21f2e", "bold bright_red", "bold red"),
    "key": ("bold #5fc8f0", "bold #0a6fc2", "bold bright_cyan", "bold blue"),
    "bar": ("on #2b2d34", "on #e6e6e6", "on black", "on bright_white"),
    "selected": ("bold on #373c47", "bold on #d7e5ff", "bold on blue", "bold on bright_cyan"),
    "series0": ("#5fc8f0", "#0a6fc2", "bright_cyan", "blue"),
    "series1": ("#ff9e64", "#c75300", "yellow", "yellow"),
    "series2": ("#ffd866", "#8f7400", "bright_yellow", "red"),
    "series3": ("#7ee08a", "#1a7f37", "bright_green", "green"),
    "series4": ("#e58fe0", "#a531a8", "bright_magenta", "magenta"),
    "series5": ("#4fd6be", "#00807a", "cyan", "cyan"),
    "series6": ("#a9a1ff", "#5b4bd6", "bright_blue", "bright_blue"),
    "series7": ("#ff7b85", "#c21f2e", "bright_red", "bright_red"),
    "series8": ("#c9a98a", "#7a5230", "white", "black"),
}
DARK = Theme(
    "lineopt-dark", "#5fc8f0", warning="#ffb454", error="#ff7b85", success="#7ee08a", accent="#ffd166",
    foreground="#d7dae0", background="#191a1e", surface="#24262b", panel="#363941",
)  # fmt: skip
LIGHT = Theme(
    "lineopt-light", "#0a6fc2", warning="#9a5200", error="#c21f2e", success="#137333", accent="#b35900",
    foreground="#24292f", background="#ffffff", surface="#f4f4f4", panel="#dedede", dark=False,
)  # fmt: skip
# Textual turns a named colour into RGB, and Rich turns that back. With Rich's own values the name survives.
_SIXTEEN = [(red, green, blue) for red, green, blue in (STANDARD_PALETTE[number] for number in range(16))]
NAMED = TerminalTheme(_SIXTEEN[0], _SIXTEEN[7], _SIXTEEN[:8], _SIXTEEN[8:])


def first_theme() -> Theme:
    """Some terminals give their background's colour number in COLORFGBG."""
    return LIGHT if os.environ.get("COLORFGBG", "").rpartition(";")[2] in ("7", "15") else DARK


@cache
def style(colours: str, dark: bool, sixteen: bool = False) -> Style:
    """Of one colour, or of several laid over each other, on the theme's background."""
    theme = DARK if dark else LIGHT
    layers = (Style.parse(_COLOURS[colour][2 * sixteen + (not dark)]) for colour in colours.split())
    return Style.chain(Style(color=theme.foreground, bgcolor=theme.background), *layers)
