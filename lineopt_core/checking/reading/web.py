"""The rows of HTML tables."""

import html
import re

from .lines import Line

_TAG = re.compile(r"(?i)<(/?)(tr|td|th|table|caption)\b([^<>]*)>")
_WIDEST_SPAN = 99  # no table of iterations has more columns


def html_lines(text: str) -> list[Line]:
    """Closing tags are optional in HTML, so a cell runs to the next tag of the table."""
    lines: list[Line] = []
    tags = list(_TAG.finditer(text))
    position, number = 0, 1
    for tag, end in zip(tags, [tag.start() for tag in tags[1:]] + [len(text)], strict=False):
        position, number = tag.start(), number + text.count("\n", position, tag.start())
        name = "" if tag[1] else tag[2].lower()
        if name in ("tr", "caption"):
            lines.append(Line(number, []))
        if name in ("td", "th", "caption") and lines:
            words = re.sub(r"<[/a-zA-Z][^<>]*>", "", text[tag.end() : end].replace("<sup>", "^").replace("<br", " <br"))
            span = re.search(r"colspan=\W?(\d{1,4})", tag[3])
            lines[-1].cells.append(" ".join(html.unescape(words).split()))
            lines[-1].cells.extend([""] * (min(int(span[1]), _WIDEST_SPAN) - 1 if span else 0))
    lines = [line for line in lines if any(line.cells)]
    if len({line.number for line in lines}) < len(lines):  # rows share a line, so count the rows instead
        return [line._replace(number=number) for number, line in enumerate(lines, 1)]
    return lines
