"""Cut a normalised formula into tokens: split run-together words, settle commas, and find the variable."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lineopt_core.errors import did_you_mean

from .normalise import SEPARATELY, Source
from .tree import Node
from .vocabulary import ARITY, CONSTANTS, FUNCTIONS, GREEK

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_LETTER = r"[a-zA-Zα-ωΑ-Ωа-яА-ЯёЁ]"
_WORD = re.compile(f"{_LETTER}+")
_CELL = re.compile(r"(?!x)[a-zA-Z]{1,2}[0-9]+\b(?!\()")
_SUBSCRIPT = re.compile(r"_(?:\w|\{\w+\})")
_LOOKALIKES = str.maketrans("хуеасорχ", "xyeacopx")
_RADICALS = {"√": "sqrt", "∛": "cbrt"}
_PIECEWISE = "Comparisons are not supported: build a piecewise function from min, max, abs and sign."
_ADVICE = {
    **dict.fromkeys("<>?≤≥", _PIECEWISE),
    "=": "This is an equation. Give the function alone, or as f(x) = ...",
    "°": "Angles are in radians: write x*pi/180 for degrees.",
    ":": "Write / for a division.",
    **dict.fromkeys(("if", "else", "ifelse", "where", "piecewise"), _PIECEWISE),
    **dict.fromkeys(("on", "in", "на"), SEPARATELY),
    "sqr": "sqr is a square in Pascal and a root in BASIC: write x^2 or sqrt(x).",
    "int": "int rounds down in some languages and towards 0 in others: write floor(x).",
}


class Token(NamedTuple):
    kind: str  # number, function, constant, parameter, variable, end; or the symbol itself
    name: str
    start: int
    end: int


def spelling(name: str) -> str:
    """One spelling for a name in any letter case or look-alike alphabet."""
    name = re.sub(r"[_{}]", "", name.lower()).translate(_LOOKALIKES)
    return GREEK.get(name, name)


_NAMES = {
    **{name.translate(_LOOKALIKES): ("variable", letter) for name, letter in GREEK.items()},
    **{spelling(name): ("constant", meaning) for name, meaning in CONSTANTS.items()},
    **{spelling(name): ("function", meaning) for name, meaning in FUNCTIONS.items()},
}


class Lexer:
    def __init__(self, source: Source, parameters: Mapping[str, Node]) -> None:
        self.source, self.text, self.parameters = source, source.text, parameters
        self.folded = "".join(char.lower()[0] for char in self.text).translate(_LOOKALIKES)
        self.by_spelling = {spelling(name): name for name in parameters}
        self.declared = [spelling(name) for name in source.declared if spelling(name) not in self.by_spelling]
        own = {name.lower().translate(_LOOKALIKES): ("variable", spelling(name)) for name in source.declared}
        self.names = _NAMES | own | {name.lower(): ("variable", spelling(name)) for name in parameters}
        longest_first = sorted(self.names, key=len, reverse=True)
        self.known = re.compile(
            "|".join(re.escape(name) + r"(?![^\W_])" * name[-1].isdigit() for name in longest_first)
        )
        self.has_points = bool(re.search(r"\d\.\d", self.text))
        self.tokens = list(self._decimal_commas(list(self._scan())))
        self.variable = self._the_variable()

    def _scan(self) -> Iterator[Token]:
        position = 0
        while position < len(self.text):
            if self.text[position] != " ":
                token = self._token_at(position)
                yield token
                position = token.end
            else:
                position += 1
        yield Token("end", "", position, position)

    def _token_at(self, start: int) -> Token:
        char = self.text[start]
        if found := _NUMBER.match(self.text, start):
            if math.isinf(float(found[0])):
                self.source.refuse("This number is too large: floats end near 1.8e308.", start)
            return Token("number", found[0], start, found.end())
        if _WORD.match(char):
            return self._name_at(start)
        if char in _RADICALS:
            return Token("function", _RADICALS[char], start, start + 1)
        if self.text.startswith("\\frac", start):
            return Token("frac", "\\frac", start, start + 5)
        if char not in "+-*/^()[]{}|,;_":
            self.source.refuse(_ADVICE.get(char, f"The character {char!r} has no meaning here."), start)
        return Token(char, char, start, start + 1)

    def _name_at(self, start: int) -> Token:
        if self.source.is_excel and (found := _CELL.match(self.text, start)) and found[0].lower() not in FUNCTIONS:
            kind, name, end = "variable", found[0].lower(), found.end()
        elif found := self.known.match(self.folded, start):
            (kind, name), end = self.names[found[0]], found.end()
        else:
            kind, name, end = "variable", self.folded[start], start + 1
        if kind == "variable" and (found := _SUBSCRIPT.match(self.text, end)):
            name, end = spelling(name + found[0]), found.end()
        typed = self.text[start:end]
        if typed in self.parameters or (kind == "variable" and name in self.by_spelling):
            return Token("parameter", typed if typed in self.parameters else self.by_spelling[name], start, end)
        if kind == "function" and typed[0] in self.parameters and typed[1:].lower() in FUNCTIONS:
            self.source.refuse(f"Is this {name}, or {typed[0]}*{typed[1:]}? Write the one you mean.", start)
        return Token(kind, name, start, end)

    def _decimal_commas(self, tokens: list[Token]) -> Iterator[Token]:
        """A comma between digits is a decimal comma, except where it may separate a function's arguments."""
        calls: list[tuple[str, list[int]]] = []  # each open bracket's function, and the separators directly in it
        decimal = set[int]()
        for index, token in enumerate(tokens):
            if token.kind in "([{":
                before = tokens[index - 1]
                calls.append((before.name if before.kind == "function" else "", []))
            elif token.kind in ",;":
                if calls and calls[-1][0] in ARITY:
                    calls[-1][1].append(index)
                elif self._joins_digits(tokens, index):
                    decimal.add(index)
            elif token.kind in ")]}" and calls:
                decimal |= self._decimal_in_call(tokens, *calls.pop())
        for index, token in enumerate(tokens):
            if index + 1 in decimal:
                text = f"{token.name}.{tokens[index + 2].name}"
                if index - 1 in decimal or re.fullmatch(r"[1-9]\d{0,2}\.000", text):
                    self.source.refuse("Is this comma a decimal comma? Write thousands with no separator.", token.end)
                yield Token("number", text, token.start, tokens[index + 2].end)
            elif index not in decimal and index - 1 not in decimal:
                yield token

    def _decimal_in_call(self, tokens: list[Token], function: str, separators: list[int]) -> set[int]:
        tight = {index for index in separators if self._joins_digits(tokens, index)}
        if any(tokens[index].kind == ";" for index in separators):
            return tight
        points_are_used = self.source.is_code or self.has_points
        if tight and not points_are_used and len(separators) >= ARITY[function][0]:
            self.source.refuse(
                "This comma could be a decimal comma or separate arguments: write a point, or a space after it.",
                tokens[min(tight)].start,
            )
        return set()

    @staticmethod
    def _joins_digits(tokens: list[Token], index: int) -> bool:
        before, comma, after = tokens[index - 1], tokens[index], tokens[index + 1]
        touching = before.end == comma.start and comma.end == after.start
        return comma.kind == "," and touching and before.name.isdigit() and bool(re.match(r"\d+(?![\d.])", after.name))

    def _the_variable(self) -> str:
        letters = [token for token in self.tokens if token.kind == "variable"]
        names = [token.name for token in letters]
        words = {position: found[0] for found in _WORD.finditer(self.text) for position in range(*found.span())}
        alone = [token.name for token in letters if len(words[token.start]) <= token.end - token.start]
        variable = next(iter(self.declared or ["x"] * ("x" in names) or alone or names), "x")
        for token in letters:
            if token.name == variable:
                continue
            word, typed = words[token.start], self.text[token.start : token.end]
            if advice := _ADVICE.get(word.lower()):
                self.source.refuse(advice, token.start)
            hint = f" {did_you_mean(word, FUNCTIONS)}".rstrip()
            if len(word) > 2 and (word != typed or self.text.startswith("(", token.end)):
                start = self.text.index(word, max(0, token.start - len(word) + 1))
                self.source.refuse(f"Unknown name {word[:30]!r}.{hint}", start)
            self.source.refuse(
                f"Unknown name {typed!r}: the variable is {variable}.{hint * (word != typed)}"
                f" For a constant, give its value: {typed}=1 in --param, or in the editor's constants.",
                token.start,
            )
        return variable
