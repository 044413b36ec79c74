"""The script in which the user's Python function lives: `worker.py file|module HOME NAME`.

It answers each line of its input, a place as JSON, with a line of JSON. It imports nothing of lineopt.
"""

import importlib
import json
import os
import reprlib
import sys
import traceback
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from types import ModuleType
from typing import Any


def serve(kind: str, home: str, name: str) -> None:
    # The two streams become ours alone. Whatever the user's code prints, even from C, goes nowhere.
    places, answers = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)

    def let_go() -> None:
        """In a pool's process. If it held our streams, lineopt would wait for ever for a worker that has crashed."""
        with Path(os.devnull).open("r+b") as nothing:
            for ours in (places, answers):
                os.dup2(nothing.fileno(), ours.fileno(), inheritable=False)

    if sys.platform != "win32":
        os.register_at_fork(after_in_child=let_go)

    def answer(**fields: Any) -> None:
        print(json.dumps(fields), file=answers, flush=True)

    try:
        module = _loaded(kind, home)
    except BaseException as error:
        return answer(raised=_described(error, home), is_a_script=isinstance(error, SystemExit | EOFError))
    f: Any = module
    for part in name.split("."):
        f = getattr(f, part, None)
    if not callable(f):
        return answer(names=[name for name, thing in vars(module).items() if callable(thing)])
    answer(file=getattr(module, "__file__", None) or "")
    for line in places:
        try:
            answer(**_as_a_number(f(_as_an_argument(json.loads(line)))))
        except BaseException as error:  # sys.exit() too
            answer(raised=_described(error, home))
    return None


def _loaded(kind: str, home: str) -> ModuleType:
    """As Python would import it from its own folder, so that it finds its neighbours."""
    sys.argv, sys.dont_write_bytecode = [home], True
    if kind == "module":
        sys.path.insert(0, str(Path.cwd()))
        return importlib.import_module(home)
    file = Path(home).resolve()
    sys.path.insert(0, str(file.parent))
    loader = SourceFileLoader(file.stem, str(file))
    spec = spec_from_loader(file.stem, loader)
    assert spec
    module = module_from_spec(spec)
    sys.modules.setdefault(file.stem, module)  # where pickle and dataclasses look for it
    loader.exec_module(module)
    return module


def _as_an_argument(x: float | list[float]) -> Any:
    if isinstance(x, float):
        return x
    import numpy as np

    return np.array(x)


def _as_a_number(value: Any) -> dict[str, Any]:
    if getattr(value, "size", None) == 1:  # NumPy's numbers, and its arrays of one
        value = value.item()
    if isinstance(value, complex) and not value.imag:  # as an eigenvalue often is
        value = value.real
    if isinstance(value, str | bool | complex) or not hasattr(value, "__float__") or getattr(value, "ndim", 0) > 0:
        return {"returned": reprlib.repr(value)}
    return {"value": float(value)}


def _described(error: BaseException, home: str) -> str:
    """With the last line of the user's own file that it passed through."""
    frames = [one for one in traceback.extract_tb(error.__traceback__) if Path(one.filename).name == Path(home).name]
    where = f" ({Path(home).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}".removesuffix(": ") + where


if __name__ == "__main__":
    sys.path[:] = [folder for folder in sys.path if folder != str(Path(__file__).resolve().parent)]
    serve(*sys.argv[1:])
