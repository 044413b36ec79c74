"""The registry. A method is one file here and one line below; everything else reads from its entry."""

import re
from importlib import import_module

from lineopt_core.errors import InputError
from lineopt_core.search import Method
from lineopt_core.text.messages import Message

_MODULES = (
    "dichotomy",
    "halving",
    "golden",
    "fibonacci",
    "parabola",
    "spi",
    "powell",
    "brent",
    "newton",
    "bracket",
    "uniform",
    "digitwise",
    "bisection",
    "secant",
    "piyavskii",
    "adaptive",
    "interval",
    "ternary",
    "cubic",
    "tangents",
)
DEFAULT_METHOD = "golden"
METHODS: dict[str, Method] = {name: import_module(f"{__name__}.{name}").METHOD for name in _MODULES}
_FILLERS = {"s", "the", "method", "search", "algorithm", "метод", "алгоритм", "поиск", "поиска"}  # s as in Brent's


def _gist(name: str) -> str:
    """What is left of a name without its case, its punctuation and the words that any method's name may have."""
    return "".join(word for word in re.split(r"[\W_]+", name.casefold()) if word not in _FILLERS)


_BY_GIST = {
    _gist(name): method for method in METHODS.values() for name in (method.name, str(method.title), *method.aliases)
}


def find_method(name: str) -> Method | None:
    return METHODS.get(name) or _BY_GIST.get(_gist(name))


def method_named(name: str) -> Method:
    if method := find_method(str(name)):
        return method
    from difflib import get_close_matches

    refusal = Message("Unknown method {name}.", name=repr(name))
    for close in get_close_matches(_gist(str(name)), _BY_GIST, n=1):
        refusal += Message("Did you mean {close}?", close=_BY_GIST[close].name)
    raise InputError(refusal + Message("Choose from: {choices}.", choices=", ".join(METHODS)))
