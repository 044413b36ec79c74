"""The registry. A method is one file here and one line below; everything else reads from its entry."""

from importlib import import_module

from lineopt_core.errors import unknown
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
)
DEFAULT_METHOD = "golden"
METHODS: dict[str, Method] = {name: import_module(f"{__name__}.{name}").METHOD for name in _MODULES}


def method_named(name: str) -> Method:
    if method := METHODS.get(str(name).strip().lower()):
        return method
    raise unknown(Message("Unknown method {name}."), name, METHODS)
