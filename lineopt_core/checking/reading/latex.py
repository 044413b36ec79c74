"""The rows of LaTeX tables, each with the line on which it begins."""

import re
from collections.abc import Callable, Iterator

from .lines import Line
from .markup import GROUP, undressed

_TABLE = r"(?:tabular[x*y]?|longtable|array|tblr|tabu)"
_OPTION = r"(?:\[[^\]\n]*\])?"
_BEGIN = rf"\\begin\{{{_TABLE}\}}{_OPTION}(?:{GROUP}){{0,2}}"
_END = rf"\\end\{{{_TABLE}\}}"
_STACK = re.compile(  # several lines in one cell
    rf"{_BEGIN}((?:(?!\\begin)[^&]){{0,400}}?){_END}|\\(?:makecell|shortstack|thead){_OPTION}({GROUP})"
)
_SPAN = re.compile(rf"\\multicolumn\{{(\d\d?)\}}{GROUP}\s*({GROUP})")
_UNSEEN = re.compile(
    rf"\\(?:hline|(?:top|mid|bottom)rule|addlinespace|end(?:firsthead|head|foot|lastfoot))\b{_OPTION}"
    rf"|\\(?:cline|cmidrule(?:\(\w*\))?|hhline|rowcolor{_OPTION}|label|noalign){GROUP}"
    rf"|\\multirow{_OPTION}{GROUP}{GROUP}|\\(?:begin|end)\{{(?:table\*?|center|document)\}}{_OPTION}"
)
_COMMENT = re.compile(r"(?m)(?<![\\\d])%.*")
_ROW_END = re.compile(rf"(\\\\\*?(?:\[[\d.-]+ ?[a-z]{{2}}\])?|\\tabularnewline|{_BEGIN}|{_END})")


def latex_lines(text: str) -> Iterator[Line]:
    text = _COMMENT.sub("", text)
    text = _replaced(_STACK, lambda stack: (stack[1] or stack[2] or "").replace("\\\\", " "), text)
    text = _replaced(_SPAN, lambda span: span[2] + "&" * (int(span[1]) - 1), text)
    text = _replaced(_UNSEEN, lambda _: "", text)
    number = 1
    for index, piece in enumerate(_ROW_END.split(text)):
        if index % 2 == 0:
            yield from _lines(piece, number)
        number += piece.count("\n")


def _replaced(pattern: re.Pattern[str], by: Callable[[re.Match[str]], str], text: str) -> str:
    """All that follows stays on its line."""
    return pattern.sub(lambda found: by(found).replace("\n", " ") + "\n" * found[0].count("\n"), text)


def _lines(piece: str, number: int) -> Iterator[Line]:
    """Whatever stands on the lines before a row's first cell is prose."""
    first, *others = re.split(r"(?<!\\)&", piece)
    prose = (first.rstrip() if first.strip() else first).split("\n")
    cells = [prose.pop(), *others] if others else []
    yield from (Line(number + offset, [undressed(line.strip())]) for offset, line in enumerate(prose) if line.strip())
    if cells:
        yield Line(number + len(prose), [undressed(" ".join(cell.split())) for cell in cells])
