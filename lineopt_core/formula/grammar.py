"""The one grammar. Where a text has two plausible readings, it refuses and suggests the likely one.

sum     = product {("+" | "-") product}
product = factor {["*" | "/"] factor}
factor  = {"+" | "-"} atom ["^" factor]
atom    = number | name | "(" sum ")" | "|" sum "|" | "\\frac" atom atom | call
call    = function ["_" atom] ["^" atom] ("(" sum {"," sum} ")" | factor {factor})
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import reduce
from typing import NoReturn

from .lexer import Lexer, Token
from .normalise import MIXED_NUMBER, Source
from .tree import Node, literal
from .vocabulary import ARITY

MAX_DEPTH = 100

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_NAMES = {"variable", "constant", "parameter"}
_OPERANDS = {"number", "function", "frac", *_NAMES, *_CLOSERS}
_ROOTS = {"sqrt", "cbrt"}


class Parser:
    def __init__(self, source: Source, parameters: Mapping[str, Node]) -> None:
        lexer = Lexer(source, parameters)
        self.source, self.parameters = source, parameters
        self.tokens, self.variable = lexer.tokens, lexer.variable
        self.index = 0
        self.open: list[str] = []  # what encloses the current token, innermost last

    def formula(self) -> Node:
        if self.next.kind == "end":
            self.refuse("The formula is empty. Type one such as x^2 - 2x.")
        tree = self.sum()
        if self.next.kind in ",;":
            self.refuse("The formula goes on past its end. Give one function, and the interval separately.")
        if self.next.kind != "end":
            self.refuse(f"This {self.next.name} has nothing to match it.")
        return tree

    def sum(self) -> Node:
        tree = self.product()
        while operator := self.take("+", "-"):
            tree = Node(operator.kind, tree, self.product())
        return tree

    def product(self) -> Node:
        tree, divided = self.factor(), False
        while (operator := self.take("*", "/")) or self.operand_follows():
            if operator:
                tree, divided = Node(operator.kind, tree, self.factor()), operator.kind == "/"
                continue
            self.doubt_juxtaposition()
            is_coefficient = not tree.varies and self.last.kind == "number" and not self.touching
            if divided and not is_coefficient:
                self.refuse("Is this under the division or beside it? Write (1/2)x or 1/(2x), whichever you mean.")
            tree, divided = Node("*", tree, self.factor()), False
        return tree

    def factor(self, is_exponent: bool = False) -> Node:
        is_leading, negative = self.index == 0 or self.last.kind in "(,;*/", False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        first = self.next
        tree = self.atom()
        if first.kind == "constant" and first.name == "e" and not is_exponent:
            self.doubt_bare_e()
        if caret := self.take("^"):
            if is_exponent and (self.source.is_excel or self.source.is_matlab):
                self.refuse("Excel and MATLAB read a^b^c as (a^b)^c, mathematics as a^(b^c): add brackets.", caret)
            if negative and is_leading and self.source.is_excel:
                self.refuse("Excel reads -x^2 as (-x)^2, mathematics as -(x^2): add brackets.", caret)
            with self.inside("^", counts=self.next.kind not in _CLOSERS):
                exponent = self.factor(is_exponent=True)
            self.doubt_exponent(tree, exponent)
            tree = Node("^", tree, exponent)
        return Node("neg", tree) if negative else tree

    def atom(self) -> Node:
        token = self.next
        if token.kind in _CLOSERS:
            return self.bracketed()[0]
        if token.kind not in _OPERANDS and token.kind != "|":
            missing = "The formula ends too soon: a" if token.kind == "end" else "A"
            self.refuse(f"{missing} number, a name or a bracket should stand here.")
        self.index += 1
        match token.kind:
            case "number":
                self.doubt_scientific(token)
                return literal(float(token.name))
            case "variable":
                return Node("x")
            case "constant":
                return Node(token.name)
            case "parameter":
                return self.parameters[token.name]
            case "function":
                return self.call(token)
            case "frac":
                return Node("/", self.ornament(), self.ornament())
        with self.inside("|"):
            tree = self.sum()
        if not self.take("|"):
            self.refuse("This | is never closed.", token)
        self.doubt_bars()
        return Node("abs", tree)

    def bracketed(self, most: float = 1) -> list[Node]:
        opener, is_argument = self.next, self.index > 0 and self.last.kind == "function"
        self.index += 1
        with self.inside(opener.kind):
            items = [self.sum()]
            while len(items) < most and self.take(",", ";"):
                items.append(self.sum())
        if self.next.kind in ",;":
            self.refuse("There is one argument too many here.")
        if not self.take(_CLOSERS[opener.kind]):
            self.refuse(f"This {opener.kind} is never closed by a {_CLOSERS[opener.kind]}.", opener)
        if opener.kind == "[" and items[0].op == "x" and not is_argument:
            self.refuse("[x] may mean the whole part: write floor(x), or (x).", opener)
        return items

    def call(self, function: Token) -> Node:
        name, least, most = function.name, *ARITY.get(function.name, (1, 1))
        base = self.ornament() if name == "log" and self.take("_") else None
        degree = self.ornament() if name == "sqrt" and self.next.kind == "[" and self.has_degree() else None
        power = None
        if self.take("^") and (self.next.kind == "-" or (power := self.ornament()).op == "neg"):
            self.refuse(f"A negative power of {name} may mean its inverse: write arc{name}(x) or 1/{name}(x).")
        if self.next.kind in _CLOSERS:
            arguments = self.bracketed(1 if base else most)
            if self.last.kind == "}" and self.next.kind == "^" and name not in _ROOTS and self.peek(-2).kind != ")":
                self.refuse(f"Is this power inside {name} or outside? Write {name}(x^2) or {name}(x)^2.")
            if (
                self.last.kind == "}"
                and self.next.kind == "variable"
                and name not in _ROOTS
                and not arguments[0].varies
            ):
                self.refuse_reach(name)
        else:
            with self.inside("call"):
                arguments = [self.bare_argument(function)]
        if len(arguments) < least:
            self.refuse(f"{name} needs two arguments, as in {name}(x, 2).", function)
        if degree:
            tree = Node("^", arguments[0], Node("/", literal(1), degree))
        else:
            tree = self.applied(function, [*arguments, base] if base else arguments, base is not None)
        return Node("^", tree, power) if power else tree

    def applied(self, function: Token, arguments: list[Node], base_is_certain: bool) -> Node:
        name = function.name
        if name == "log" and len(arguments) == 1:
            name = "log10" if self.source.is_excel else "ln"
        elif name == "log" and not base_is_certain and arguments[1].varies and not arguments[0].varies:
            self.refuse("Which argument is the base? Write log_2(x), or ln(2)/ln(x).", function)
        if name in ("max", "min"):
            return reduce(lambda left, right: Node(name, left, right), arguments)
        return Node("^" if name == "pow" else name, *arguments)

    def bare_argument(self, function: Token) -> Node:
        """An argument with no brackets runs as far as the variable: sin 2πx cos x is sin(2πx)·cos(x)."""
        name, first = function.name, self.next
        is_glued = self.last is function and self.touching and first.kind == "number" and name not in _ROOTS
        after = self.peek(1)
        if is_glued and after.kind in {*_NAMES, *_CLOSERS}:
            if name == "log":
                self.refuse(f"Is {first.name} the base? Write log_{first.name}(x) or log({first.name}x).")
            if after.kind in _CLOSERS or after.start > first.end:
                self.refuse(
                    f"A superscript may be lost. Did you mean {name}^{first.name}(x), or {name}({first.name}x)?"
                )
        if first.kind not in _OPERANDS and first.kind not in "|-":
            self.refuse(f"{name} needs an argument, as in {name}(x).", function)
        tree = self.factor()
        while self.next.kind in {*_NAMES, *_CLOSERS} and not tree.varies:
            if name in _ROOTS:
                if not self.touching:
                    return tree
                self.refuse("How far does the root reach? Write sqrt(2x) or sqrt(2)*x, whichever you mean.")
            self.doubt_juxtaposition()
            tree = Node("*", tree, self.factor())
        is_constant = self.next.kind == "parameter" or self.next.name == "pi"
        halved = self.next.kind == "/" and self.peek(1).kind in ("number", "constant", "parameter")
        scaled = self.next.kind == "*" and not tree.varies and not name.startswith("l")
        if name not in _ROOTS and (scaled or (self.touching and self.last.kind != "|" and (halved or is_constant))):
            self.refuse_reach(name)
        return tree

    def refuse_reach(self, name: str) -> NoReturn:
        self.refuse(f"How far does the argument of {name} reach? Put it in brackets: {name}(...).")

    def ornament(self) -> Node:
        """A function's base, degree or power, or half of a fraction."""
        with self.inside("ornament", counts=self.next.kind not in _CLOSERS):
            return self.atom()

    def has_degree(self) -> bool:
        return self.peek(2).kind == "]" and self.peek(3).kind in _OPERANDS

    def doubt_juxtaposition(self) -> None:
        fraction = "".join(self.peek(ahead).kind for ahead in range(7))
        if self.last.name.isdigit() and fraction == "frac{number}{number}":
            self.refuse(MIXED_NUMBER)
        if self.next.kind == "number":
            if self.last.kind == "number":
                self.refuse("Two numbers stand side by side: put an operator between them.")
            before = self.source.text[max(0, self.last.start - 8 * (self.last.kind == ")")) : self.last.end]
            before = before[max(0, before.rfind("(")) :] if "(" in before or self.last.kind != ")" else "(...)"
            number = self.next.name
            self.refuse(f"A superscript may be lost. Did you mean {before}^{number}? For a product, write *{number}.")
        bracketed_number = self.next.kind in _CLOSERS and self.peek(1).kind == "number" and self.peek(2).kind in ")]"
        if self.last.kind == "variable" and bracketed_number:
            self.refuse("This looks like an index or a call. For a product, write *.")

    def doubt_bare_e(self) -> None:
        after = self.peek(1)
        signed = self.next.kind == "-" and after.start == self.next.end and after.kind in _OPERANDS
        if signed or self.next.kind in ("number", "variable", "parameter", "("):
            self.refuse("A superscript may be lost after e. Did you mean e^(...)? Else write e*x or e - x.")

    def doubt_scientific(self, number: Token) -> None:
        mantissa, _, exponent = number.name.lower().partition("e")
        if exponent and mantissa != "1" and self.touching and self.next.kind == "variable":
            x = self.next.name
            self.refuse(f"A superscript may be lost. Did you mean {mantissa}e^({exponent}{x}), or {number.name}*{x}?")

    def doubt_exponent(self, base: Node, exponent: Node) -> None:
        if base.op == "e" and exponent.op == "neg" and self.last.kind not in _CLOSERS.values():
            halved = self.next.kind == "/" and self.touching and self.peek(1).kind == "number"
            if halved if exponent.varies else self.next.kind == "variable":
                self.refuse("How far does the exponent reach? Put it in brackets: e^(-...).")
        if self.last.kind not in ("number", "constant", "parameter") or exponent.varies or not self.touching:
            return
        if self.next.kind == "variable" or (not base.varies and self.next.kind in {"(", *_NAMES}):
            self.refuse("How far does the exponent reach? Write e^(2x) or e^2*x, whichever you mean.")
        if self.next.kind == "/" and self.last.name == "1" and not exponent.varies and self.peek(-2).kind in "^-":
            self.refuse("How far does the exponent reach? Did you mean ^(1/...)?")

    def doubt_bars(self) -> None:
        """In |a|b|c| the inner bars could close and open, or open and close."""
        if self.next.kind in {"number", "(", *_NAMES}:
            bar = next((i for i in range(self.index, len(self.tokens)) if self.tokens[i].kind == "|"), None)
            if bar and self.tokens[bar - 1].kind in {"number", ")", *_NAMES}:
                self.refuse("These bars can be paired in two ways: write abs(...), or * after a closing bar.")

    def operand_follows(self) -> bool:
        enclosing = next((kind for kind in reversed(self.open) if kind == "|" or kind in _CLOSERS), None)
        return self.next.kind in _OPERANDS or (self.next.kind == "|" and enclosing != "|")

    @contextmanager
    def inside(self, kind: str, counts: bool = True) -> Iterator[None]:
        depth = len(self.open)
        self.open += [kind] * counts
        if len(self.open) > MAX_DEPTH:
            self.refuse(f"The formula is nested too deeply; the limit is {MAX_DEPTH} levels.")
        yield
        del self.open[depth:]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.index += 1
        return self.last

    def peek(self, ahead: int) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    @property
    def last(self) -> Token:
        return self.tokens[self.index - 1]

    @property
    def touching(self) -> bool:
        """No space stands between the last token and the next."""
        return self.last.end == self.next.start

    def refuse(self, message: str, token: Token | None = None) -> NoReturn:
        self.source.refuse(message, (token or self.next).start)
