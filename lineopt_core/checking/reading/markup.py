"""A cell's text without the LaTeX, Markdown or HTML that dresses it."""

import re

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"  # braces, up to three deep
_SYMBOLS = {
    **{"times": "×", "cdot": "·", "approx": "≈", "infty": "∞", "textnumero": "№", "No": "№", "prime": "'"},
    **dict.fromkeys(["dots", "ldots", "cdots", "vdots", "ddots"], "…"),
    **dict.fromkeys(["lVert", "rVert", "lvert", "rvert", "vert", "mid"], "|"),
    **{"lambda": "λ", "mu": "μ", "alpha": "α", "beta": "β", "delta": "δ", "Delta": "Δ", "varphi": "φ", "phi": "φ"},
    **{"varepsilon": "ε", "epsilon": "ε", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "lt": "<", "gt": ">"},
    **{"textendash": "–", "textemdash": "—", "textminus": "-"},
}
_COLOUR = re.compile(rf"\\(?:(?:cell|row|text)?color(?:box)?|[hv]space\*?)(?:\[\w*\])?{GROUP}")
_STYLE = re.compile(
    r"text\w*|math\w+|bf|it|rm|bm|boldsymbol|emph|underline|boxed|left|right|num|q?quad|displaystyle|"
    r"centering|small|footnotesize|scriptsize|bfseries|mbox|hfill|caption"
)
_FRACTION = re.compile(rf"\\[dt]?frac({GROUP})({GROUP})")
_DRESSED = re.compile(r"[\\${`<]|\*\*")


def undressed(text: str) -> str:
    if not _DRESSED.search(text):
        return text
    text = re.sub(r"</?(?:br|b|i|em|strong|sub|sup|span)\b[^<>]*>", _tag, _COLOUR.sub("", text))
    text = _FRACTION.sub(lambda parts: "/".join(map(_bracketed, parts.groups())), text)
    text = re.sub(r"\\([A-Za-z]+)", _command, re.sub(r"\\[()\[\],;:!]", "", text.replace("\\\\", " ")))
    return " ".join(re.sub(r"[\\${}`]|^\*\*|\*\*$", "", text.replace("~", " ")).split())


def _tag(tag: re.Match[str]) -> str:
    return "^" if tag[0] == "<sup>" else " " if tag[0].startswith("<br") else ""


def _bracketed(group: str) -> str:
    return f"({group})" if re.search(r"\w\s*[-+]", group) else group


def _command(command: re.Match[str]) -> str:
    return _SYMBOLS.get(command[1], "" if _STYLE.fullmatch(command[1]) else command[1])
