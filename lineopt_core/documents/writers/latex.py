"""Blocks as LaTeX that pdflatex compiles: pure ASCII, and tables that break across pages."""

import re
from collections.abc import Iterable

from lineopt_core.documents.blocks import Block, Heading, Picture, Table
from lineopt_core.documents.statement import Statement
from lineopt_core.documents.typeset import typeset
from lineopt_core.formula.printing import latex_number, latex_variable
from lineopt_core.text.ascii import plain
from lineopt_core.text.messages import Text
from lineopt_core.text.numerals import short

_MATH = {"ε": r"\varepsilon", "δ": r"\delta", "≤": r"\le", "≥": r"\ge", "∞": r"\infty", "±": r"\pm", "×": r"\times"}
_MATH |= {"′": "'", "″": "''", "<": "<", ">": ">", "|": "|", "−": "-", "→": r"\to", "·": r"\cdot"}
_MATH |= {low: f"_{digit}" for digit, low in enumerate("₀₁₂₃")}
_ESCAPES = (
    {char: f"${code}$" for char, code in _MATH.items()}
    | {char: f"\\{char}" for char in "#%&_{}"}
    | {"$": r"\textdollar{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "[": "{[}", "]": "{]}"}
)
_NUMBER = r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?!\w)"
_LETTER = r"(?<![A-Za-z\d])[fxu](?![A-Za-z])|^[abk]$"  # that names a variable
# Characters that fit across A4 with 2 cm margins, at each size.
_SIZES = {"small": 100, "footnotesize": 110, "scriptsize": 124, "tiny": 150}
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,booktabs,graphicx,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}
"""


def latex(blocks: Iterable[Block], digits: int | None, title: Text | None = None) -> str:
    """A whole document if it has a title; otherwise a fragment for the reader's own."""
    body = "\n\n".join(_block(block, digits) for block in blocks)
    if title is None:
        return f"% Needs \\usepackage{{amsmath,booktabs,longtable}}\n{body}\n"
    return f"{_PREAMBLE}{{\\LARGE\\bfseries {escaped(title)}\\par}}\n\n{body}\n\\end{{document}}\n"


def mathematics(statement: Statement) -> str:
    problem, f = statement.problem, statement.problem.f.label
    x, goal = latex_variable(f.variable), "max" if problem.maximize else "min"
    if problem.bounded:
        where = rf"{x} \in [{_place(problem.a)}, {_place(problem.b)}]"
    else:
        where = f"{x}_0 = {_place(statement.start)}"
    return rf"f({x}) = {f.latex} \to \{goal}, \qquad {where}"


def escaped(text: Text) -> str:
    def piece(match: re.Match[str]) -> str:
        if number := match["number"]:
            mantissa, _, power = number.partition("e")
            if int(power or 0):
                return "$" + rf"{mantissa}{{\cdot}}10^{{{int(power)}}}$".removeprefix(r"1{\cdot}")
            return f"${mantissa}$" if "-" in mantissa else mantissa
        if match["letter"]:
            return f"${match[0]}$"
        return _ESCAPES.get(match[0]) or "".join(_ESCAPES.get(char, char) for char in plain(match[0]))

    pattern = rf"(?P<number>{_NUMBER})|(?P<letter>{_LETTER})|[^\w ]|[_\x80-\U0010ffff]"
    return re.sub(pattern, piece, str(text)).replace("$$", "")


def _place(x: float) -> str:
    return latex_number(float(short(x, 12)))


def _block(block: Block, digits: int | None) -> str:
    match block:
        case Statement():
            return f"\\[ {mathematics(block)} \\]"
        case Heading():
            return f"\\section*{{{escaped(block.text)}}}"
        case Picture():
            picture = f"\\includegraphics[width=0.85\\linewidth]{{{block.stem}.pdf}}"
            return f"\\begin{{center}}\n{picture}\\\\*\n{{\\small {escaped(block.caption)}}}\n\\end{{center}}"
        case Table():
            return _table(block, digits)
    return escaped(block)


def _table(table: Table, digits: int | None) -> str:
    columns = typeset(table, digits, _SIZES["tiny"] - 20, gap=1)
    width = sum(len(one.title) + 2 + 2 * any("e-" in cell for cell in one.cells) for one in columns)
    size = next((size for size, fits in _SIZES.items() if width <= fits), "tiny")
    head, *rows = (
        " & ".join(escaped(cell.strip()) for cell in row) + r" \\"
        for row in zip(*([one.title, *one.cells] for one in columns), strict=True)
    )
    alignment = "".join("l" if one.column.style == "text" else "r" for one in columns)
    opening = f"{{\\{size}\\setlength{{\\tabcolsep}}{{0.45em}}\n\\begin{{longtable}}{{{alignment}}}"
    frame = [r"\toprule", head, r"\midrule\endhead", r"\bottomrule\endfoot"]
    return "\n".join([opening, *frame, *rows, r"\end{longtable}}"])
