"""Text broken into lines."""

import re
import textwrap


def wrap(text: str, width: int, indent: str = "") -> list[str]:
    """Without breaking an interval or an equation."""
    glued = re.sub(r"\[\S+, \S+\]| [=<>≤≥]=? ", lambda whole: whole[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(glued, max(width, len(indent) + 1), subsequent_indent=indent, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]
