"""The registry. A method is one file here and one line below; everything else reads from its entry."""

from importlib import import_module

from lineopt_core.errors import InputError
from lineopt_core.search import Method
from lineopt_core.text.messages import Message
from lineopt_core.text.names import by_gist, gist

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
_BY_GIST = by_gist(METHODS.values())


def find_method(name: str) -> Method | None:
    return METHODS.get(str(name)) or _BY_GIST.get(gist(name))


def method_named(name: str) -> Method:
    if method := find_method(name):
        return method
    from difflib import get_close_matches

    refusal = Message("Unknown method {name}.", name=repr(name))
    for close in get_close_matches(gist(name), _BY_GIST, n=1):
        refusal += Message("Did you mean {close}?", close=_BY_GIST[close].name)
    raise InputError(refusal + Message("Choose from: {choices}.", choices=", ".join(METHODS)))
