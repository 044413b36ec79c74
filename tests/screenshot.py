"""Prints a picture for the README as SVG, of an example after some keys: `make screenshot`."""

import asyncio
import html
import re
import sys

from lineopt_core.inputs.examples import ALL_EXAMPLES
from lineopt_tui.app import Lineopt
from lineopt_tui.screens.homes import home_for

CELL = 12.2  # wide, in Rich's SVG


async def taken(example, keys):
    app = Lineopt(lambda: home_for(*ALL_EXAMPLES[example].read()))
    async with app.run_test(size=(100, 28)) as pilot:
        await pilot.pause(0.3)
        await pilot.press(*keys)
        await pilot.pause(0.3)
        return app.export_screenshot(title="lineopt")


def cell_by_cell(run):
    """Fonts disagree on the width of braille, so each character is given its place."""
    start, left, rest, text = run.groups()
    cells = enumerate(html.unescape(text))
    spans = (
        f'<tspan x="{float(left) + CELL * x:.1f}">{html.escape(char)}</tspan>' for x, char in cells if char.strip()
    )
    return f"{start}{rest}>{''.join(spans)}</text>"


if __name__ == "__main__":
    svg = re.sub(r"@font-face \{[^}]*\}", "", asyncio.run(taken(*sys.argv[1:])))  # no font is fetched from elsewhere
    print(re.sub(r'(<text class="[\w-]+" )x="([\d.]+)" (y="[\d.]+") textLength[^>]*>([^<]*)</text>', cell_by_cell, svg))
