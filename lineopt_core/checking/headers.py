"""What a column's header says that it holds."""

import re
import unicodedata

_INDEX = r"(?:[ikn](?:[+-]1)?|\([ikn]\)|\[[ikn]\])?"
_END = r"(end.*|bound.*|border|edge|limit|гран.*|кон.*|край)?"
_LOOKALIKES = str.maketrans("авсху", "abcxy")
_ROLES = {
    "ignored": r"-|.*(eval|call|вычисл|time|время).*|kind",
    "slope": r"d2?f.*|[fy]'.*|deriv.*|производн.*",
    "value": r"f(?!ib|rom|[ikn]$|\([ikn]\)$).*|bestf|значени[ея]ф.*",
    "k": r"[ikn#]|no?\.?|nr\.?|it(er.*)?|step|итерац.*|номер.*|шаг|noитер.*|noп/п|noшага",
    "ratio": r".*(ratio|proportion|отношени|сокращ).*",
    "length": rf"\|?b{_INDEX}-a{_INDEX}\|?|len.*|.*length|width|длина.*",
    "a": rf"a{_INDEX}|(left|lower|лев(ая|ый)){_END}|low?|from|начало.*|нижняя.*",
    "b": rf"b{_INDEX}|(right|upper|прав(ая|ый)){_END}|hi(gh)?|to|конец.*|верхняя.*",
    "point": rf"(x[1-3]|u|λ|μ|lambda|mu|mid.*|середина){_INDEX}",
    "best": r"bestx|x\*|xmin|xbest|xopt",
}


def bare(header: str) -> str:
    """Without case, spacing, subscripts, or Cyrillic letters that stand for Latin ones."""
    name = re.sub(r"[\s_{}$\\^`]", "", unicodedata.normalize("NFKC", header).lower())
    name = re.sub("[′’]", "'", re.sub("[−–]", "-", name))
    return name if re.search("[а-я]{3}", name) else name.translate(_LOOKALIKES)


def role_of(header: str) -> str | None:
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, bare(header))), None)


def argument_of(header: str, headers: list[str]) -> int | None:
    """The column that f(x1), fx1 or f1 is a value at."""
    if (typed := header.partition("(")[2].removesuffix(")")) and typed in headers:  # l and L may differ
        return headers.index(typed)
    inner, names = re.sub(r"^(bestf|f)'?\(?|\)$", "", bare(header)), [bare(name) for name in headers]
    return next((names.index(name) for name in (inner, f"x{inner}", f"bestx{inner}") if name and name in names), None)
