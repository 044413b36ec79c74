from lineopt_core.documents.blocks import Block, Heading
from lineopt_core.inputs.examples import EXAMPLES, example_named

from .arguments import Parser
from .output import show

_EXAMPLES = """
    lineopt examples
    lineopt run --example humps
"""


def parser() -> Parser:
    return Parser("examples", "[NAME]", _EXAMPLES)


def main(arguments: list[str]) -> int:
    options = parser().read(arguments)
    blocks: list[Block] = []
    for name in options.words or EXAMPLES:
        example = example_named(name)
        blocks += [Heading(f"{name}: {example.lesson}"), f"  {example.formula}  on [{example.a}, {example.b}]"]
    show([*blocks, Heading("Open one with: lineopt --example NAME")], options.ascii)
    return 0
