"""Styles as Rich writes them, and the same picture with only the changes of style spelt out."""

import re
from functools import cache

RUN = re.compile(r"\x1b\[([\d;]+)m([^\x1b]*)\x1b\[0m")  # every attribute, the text, and a reset
_STRETCH = re.compile(rf"{RUN.pattern}(?:(?:\x1b\[[\d;]+H|\n)*{RUN.pattern})+")
_CODE = re.compile(r"[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|\d+")


def thrifty(data: str) -> str:
    """It is half the bytes of a chart."""

    def shortened(stretch: re.Match[str]) -> str:
        current: dict[str, str] = {}

        def change(run: re.Match[str]) -> str:
            nonlocal current
            wanted = attributes(run[1])
            if current.keys() <= wanted.keys():
                codes = [code for name, code in wanted.items() if current.get(name) != code]
            else:
                codes = ["0", run[1]]
            current = wanted
            return (f"\x1b[{';'.join(codes)}m" if codes else "") + run[2]

        return RUN.sub(change, stretch[0]) + "\x1b[0m"

    return _STRETCH.sub(shortened, data)


@cache
def attributes(style: str) -> dict[str, str]:
    """Each code, by what it sets."""
    names = {3: "colour", 9: "colour", 4: "background", 10: "background"}
    return {names.get(int(code.partition(";")[0]) // 10, code): code for code in _CODE.findall(style)}
