"""A reason put into words. Templates are written once, for minimising."""

import re
import textwrap
from collections.abc import Mapping

from .numerals import apart, rough, short

_PAIRS = (
    *("minimum maximum", "minima maxima", "minimiser maximiser", "lower higher", "lowest highest", "below above"),
    *("falls rises", "fell rose", "falling rising", "downhill uphill", "downward upward", "negative positive"),
    *("< >", "≤ ≥"),
)
_OPPOSITE = {word: other for pair in map(str.split, _PAIRS) for word, other in (pair, pair[::-1])}
_FIELD = re.compile(r"\{(\w+)(?::(size|count))?\}")


def worded(template: str, facts: Mapping[str, float], mirrored: bool = False) -> str:
    """Fill in `{name}`, `{name:size}` and `{name:count}`.

    Names that begin with f are values of f, and those with d are derivatives; the rest are places. Within each
    group, numbers that differ get the digits to show it.
    """
    plain = [name for name, style in _FIELD.findall(template) if not style]
    values = apart(facts[name] for name in plain if name[0] == "f")
    places = apart(facts[name] for name in plain if name[0] not in "fd")

    def fill(field: re.Match[str]) -> str:
        name, style = field.groups()
        if style:
            return rough(facts[name]) if style == "size" else f"{facts[name]:,.0f}"
        return short(facts[name], 4) if name[0] == "d" else (values if name[0] == "f" else places)(facts[name])

    return _FIELD.sub(fill, mirror(template) if mirrored else template)


def wrap(text: str, width: int, indent: str = "") -> list[str]:
    """As lines, without breaking an interval or an equation."""
    glued = re.sub(r"\[\S+, \S+\]| [=<>≤≥]=? ", lambda whole: whole[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(glued, max(width, len(indent) + 1), subsequent_indent=indent, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def mirror(text: str) -> str:
    """The same sentence for maximising."""
    return re.sub(r"\{[^}]*\}|[a-z]+|[<>≤≥]", lambda word: _OPPOSITE.get(word[0], word[0]), text)
