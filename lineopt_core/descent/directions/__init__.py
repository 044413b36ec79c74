"""The registry. A direction is one file here and one line below."""

import re
from importlib import import_module

from lineopt_core.descent.direction import Direction
from lineopt_core.errors import unknown
from lineopt_core.text.messages import Message

_MODULES = (
    "steepest",
    "coordinate",
    "fletcher_reeves",
    "polak_ribiere",
    "newton",
    "marquardt",
    "dfp",
    "bfgs",
)
DEFAULT_DIRECTION = "steepest"
_ALL: list[Direction] = [import_module(f"{__name__}.{module}").DIRECTION for module in _MODULES]
DIRECTIONS = {direction.name: direction for direction in _ALL}


def direction_named(name: str) -> Direction:
    def gist(words: str) -> str:
        return re.sub(r"[\W_]+", "", words.casefold())

    for direction in _ALL:
        if gist(str(name)) in map(gist, (direction.name, *direction.aliases)):
            return direction
    raise unknown(Message("Unknown direction {name}."), name, DIRECTIONS)
