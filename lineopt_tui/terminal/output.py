"""Two amendments to Textual's terminal driver: fewer bytes out, and no crash on a strange byte in."""

import sys

from textual.driver import Driver

from .changes import Changes
from .styles import thrifty
from .textual_internals import reading


def amended(driver: type[Driver]) -> type[Driver]:
    tolerant = reading(driver, sys.stdin.encoding or "utf-8")  # a legacy terminal's letters are bad UTF-8
    changes = Changes()

    class Amended(tolerant):  # type: ignore[valid-type,misc]  # Textual picks the base for the platform
        def write(self, data: str) -> None:
            # On Windows an update comes in pieces, which may part a line from its place.
            super().write(thrifty(data if sys.platform == "win32" else changes.of(data)))

    return Amended
