"""Bring a formula from any notation into the one that the grammar reads, remembering where each character stood."""

import re
import unicodedata
from collections.abc import Callable
from typing import NoReturn

from lineopt_core.errors import InputError

MAX_LENGTH = 10_000
SEPARATELY = "Give the interval separately from the formula."
MIXED_NUMBER = "A mixed number could be a sum or a product: write it as a decimal."

_SYMBOLS = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("·×∗⋅∙•", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("→⟶⇒↦", "->"),
    **dict.fromkeys("∣│", "|"),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\u2061\u2062\ufeff\u00ad", ""),
    "ˆ": "^",
}
_NAME = r"[^\W\d]\w*"
_ARGUMENTS = r"\((?P<names>[\w\s,:=.&]*)\)"
_GOAL = r"(?P<goal>min|max)(?:imi[sz]e)?(?:\s*_\s*(?:\{[^{}]*\}|\w))?"

_LATEX = (
    (r"\\left\s*(?:\||\\l?vert\b)|\\lvert\b", " abs("),
    (r"\\right\s*(?:\||\\r?vert\b)|\\rvert\b", ")"),
    (r"(?:\\left)?\\l(floor|ceil)\b", r" \1("),
    (r"(?:\\right)?\\r(?:floor|ceil)\b", ")"),
    (r"\\(?:to|rightarrow|longrightarrow|Rightarrow|mapsto)(?![a-zA-Z])", "->"),
    (r"\\(?:left|right|[bB]igg?[lr]?|displaystyle|limits)(?![a-zA-Z])|\\!", ""),
    (r"^\s*\\[(\[](?=.*\\[)\]][\s.,]*$)|\\[)\]]|\\[,;: ]|\\q?quad\b|\\(?:begin|end)\{equation\*?\}", " "),
    (r"\\(?:operatorname|math(?:rm|it|op)|text|mbox)\s*\{([^{}]*)\}", r" \1 "),
    (r"\\(?:cdot|times|ast)(?![a-zA-Z])", "*"),
    (r"\\div(?![a-zA-Z])", "/"),
    (r"\\([{}])", r"\1"),
    (r"\{,\}", "."),
    (r"\\[dtc]?frac\s*(\d)", r"\\frac{\1}"),
    (r"\\[dtc]frac", r"\\frac"),
    (r"\\sqrt\s*(\w)", r" sqrt(\1)"),
    (r"\\(?!frac)(?:var(?=phi|theta|epsilon|rho))?([a-zA-Z]+)(?=(\d?))", lambda m: f" {m[1]}{' ' if m[2] else ''}"),
)
_CODE_MARKS = r"\b(?:np|numpy|math|Mathf?|MathF|StrictMath|sp|sympy|torch|jnp|std)(?:\.|::)"
_CODE = (
    (r"/\*[^*]*\*/", " "),
    (rf"{_CODE_MARKS}[eE]\b|\bM_E\b|%e\b", "(e)"),
    (rf"{_CODE_MARKS}[tT]au\b", "(2pi)"),
    (rf"\bM_PI\b|%pi\b|\b(?i:pi|пи)\(\)|{_CODE_MARKS}(?i:pi)\b", "(pi)"),
    (rf"{_CODE_MARKS}|\((?:double|float)\)", " "),
    (r"\*\*", "^"),
    (r"\.(?=[*/^])", ""),
    (r"(?<=[^\W\d])\[0\]", ""),
)
# What may stand before the formula itself, any number of times. `names` are the arguments that it declares.
_HEADERS = (
    rf"(?i:{_GOAL})(?:\s*:|\s+(?![\s(]))",
    rf"def\s+{_NAME}\s*{_ARGUMENTS}\s*(?:->\s*\w+\s*)?:",
    r"lambda\s+(?P<names>[\w\s,]+):",
    rf"(?:@|\\|function(?:\s+{_NAME})?|\[[&=]?\])\s*{_ARGUMENTS}",
    rf"(?:{_NAME}\s+){{1,5}}{_NAME}\s*{_ARGUMENTS}\s*(?=\{{\s*return\b)",
    rf"(?:{_NAME}\s+){{,5}}{_NAME}\s*{_ARGUMENTS}\s*(?::=|=>|=(?!=))",
    rf"\(?\s*(?:double\s+)?(?P<names>{_NAME})\s*\)?\s*(?:->|=>)",
    rf"(?:{_NAME}(?:<[\w\s,]*>)?\s+){{,5}}{_NAME}\s*(?::=|<-|=(?![=>]))",
    r"(?:\{\s*)?return\b",
)


class Source:
    """The text in the grammar's notation, and what its wrapping said about it."""

    def __init__(self, typed: str) -> None:
        if len(typed) > MAX_LENGTH:
            raise InputError(f"The formula has {len(typed):,} characters; the limit is {MAX_LENGTH:,}.")
        self.typed = self.text = typed
        self.origins = list(range(len(typed) + 1))
        self.declared: list[str] = []
        self.goal: str | None = None
        self._plain_characters()
        self.is_excel = self.text.lstrip().startswith("=")
        self.is_matlab = bool(re.search(r"\.\^|@\(", self.text))
        self.is_code = bool(re.search(rf"{_CODE_MARKS}|\b(?:return|double|float)\b|lambda \w+:|; ?$", self.text))
        for pattern, replacement in (*_LATEX, *_CODE):
            self._rewrite(pattern, replacement)
        self._rewrite(r"\s+", " ")
        self._unwrap()
        if self.is_code or re.search(r"\bx\s*\*|\*\s*x\b", self.text):
            suffixes = "[fFdDlLmM]" if self.is_code else "[fF]"
            self._rewrite(rf"(?<![\w.])(\d*\.\d*(?:[eE][-+]?\d+)?|\d+){suffixes}(?![\w(^])", r"\1")

    def refuse(self, message: str, position: int) -> NoReturn:
        raise InputError(message, self.typed, self.origins[position])

    def _plain_characters(self) -> None:
        if mixed := re.search(r"\d ?[¼-¾⅐-⅞]", self.text):
            self.refuse(MIXED_NUMBER, mixed.start())
        if dressed := re.search(r"\d(?:[^\x00-\x7f](?<=[𝑒ℯ])[-−+]?|[eE]−)\d+(?!\d*\s*(?:[*·)]|$))", self.text):
            self.refuse("A superscript may be lost here: write e^(...) for a power of e, or 5e-2.", dressed.start() + 1)
        self._rewrite(r"(?<![\w)|])³√", "∛")
        self._rewrite(r"[⁰¹²³⁴-⁾ⁿⁱˣᵗ]+(?:[.·˙][⁰¹²³⁴-⁹]+)?", lambda m: f"^({re.sub('[·˙]', '.', _compatible(m[0]))})")
        self._rewrite(r"[₀-₉]+", lambda m: f"_{_compatible(m[0])}")
        self._rewrite(r"[¼-¾⅐-⅞]", lambda m: f"({_compatible(m[0])})")
        # Other raised or lowered letters stay, to be refused: flattening them would misread them.
        self._rewrite(r"[^\x00-\x7f]", lambda m: m[0] if _is_raised(m[0]) else _compatible(m[0]))
        self._rewrite(r"\$", "")
        self._rewrite(r"\s+", " ")

    def _unwrap(self) -> None:
        if (position := self.text.find("∈")) >= 0:
            self.refuse(SEPARATELY, position)
        self._rewrite(r"#.*|(?<=[;}]) ?(?://|%).*", "")
        self._rewrite(r"[ ;]+$|(?<=[^\d.])[.,] ?$", "")
        if found := re.search(rf"-+> ?{_GOAL}$", self.text, re.IGNORECASE):
            self.goal = found["goal"].lower()
            self._rewrite(re.escape(found[0]) + "$", "")
        self._rewrite(r"^ ?=(?!=)", "")
        start = 0
        while found := next(filter(None, (re.compile(f" ?{h}").match(self.text, start) for h in _HEADERS)), None):
            parts, start = found.groupdict(), found.end()
            self.goal = (parts.get("goal") or "").lower() or self.goal
            if parts.get("names"):
                bare = (re.findall(_NAME, re.split("[:=]", name)[0]) for name in parts["names"].split(","))
                self.declared = [words[-1] for words in bare if words]
            if "{" in found[0] and "return" in found[0]:
                self._rewrite(r"[ ;]*\} ?$", "")
        self.text, self.origins = self.text[start:], self.origins[start:]

    def _rewrite(self, pattern: str, replacement: str | Callable[[re.Match[str]], str]) -> None:
        pieces, origins, done = [], [], 0
        for found in re.finditer(pattern, self.text):
            new = found.expand(replacement) if isinstance(replacement, str) else replacement(found)
            pieces += [self.text[done : found.start()], new]
            origins += self.origins[done : found.start()] + [self.origins[found.start()]] * len(new)
            done = found.end()
        self.text, self.origins = "".join(pieces) + self.text[done:], origins + self.origins[done:]


def _compatible(text: str) -> str:
    return "".join(_SYMBOLS.get(char, char) for char in unicodedata.normalize("NFKC", _SYMBOLS.get(text, text)))


def _is_raised(char: str) -> bool:
    return unicodedata.decomposition(char).startswith(("<super>", "<sub>"))
