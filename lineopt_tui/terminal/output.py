"""Two amendments to Textual's terminal driver: fewer bytes out, and no crash on a strange byte in."""

import re
import sys

from textual.driver import Driver

from .textual_internals import reading

# A styled run of text, as Rich writes it: every attribute, the text, and a reset.
_RUN = re.compile(r"\x1b\[([\d;]+)m([^\x1b]*)\x1b\[0m")
_STRETCH = re.compile(rf"{_RUN.pattern}(?:(?:\x1b\[\d+;\d+H|\n)*{_RUN.pattern})+")
_CODE = re.compile(r"[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|\d+")


def thrifty(data: str) -> str:
    """The same picture, with only the changes of style spelt out. That is half the bytes of a chart."""

    def shortened(stretch: re.Match[str]) -> str:
        current: dict[str, str] = {}

        def change(run: re.Match[str]) -> str:
            nonlocal current
            wanted = {_attribute(code): code for code in _CODE.findall(run[1])}
            if current.keys() <= wanted.keys():
                codes = [code for name, code in wanted.items() if current.get(name) != code]
            else:
                codes = ["0", run[1]]
            current = wanted
            return (f"\x1b[{';'.join(codes)}m" if codes else "") + run[2]

        return _RUN.sub(change, stretch[0]) + "\x1b[0m"

    return _STRETCH.sub(shortened, data)


def _attribute(code: str) -> str:
    number = int(code.partition(";")[0])
    return {3: "colour", 9: "colour", 4: "background", 10: "background"}.get(number // 10, code)


def amended(driver: type[Driver]) -> type[Driver]:
    tolerant = reading(driver, sys.stdin.encoding or "utf-8")  # a legacy terminal's letters are bad UTF-8

    class Amended(tolerant):  # type: ignore[valid-type,misc]  # Textual picks the base for the platform
        def write(self, data: str) -> None:
            super().write(thrifty(data))

    return Amended
