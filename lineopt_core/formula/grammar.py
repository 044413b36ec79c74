"""The one grammar. Where a text has two plausible readings, it refuses and suggests the likely one.

sum     = product {("+" | "-") product}
product = factor {["*" | "/"] factor}
factor  = {"+" | "-"} atom ["^" factor]
atom    = number | name | "(" sum ")" | "|" sum "|" | "\\frac" atom atom | call | series
series  = "∑" "_" "(" name "=" sum ")" "^" atom product
call    = function ["_" atom] ["^" atom] ("(" sum {"," sum} ")" | factor {factor})
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import reduce
from typing import NoReturn

from lineopt_core.text.messages import Message

from .lexer import Lexer, Token
from .notations.printed import MIXED_NUMBER
from .source import MAX_LENGTH, TOO_LONG, Source
from .tree import Node, is_square, literal, whole_value
from .vocabulary import ARITY

MAX_DEPTH = 100

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_NAMES = {"variable", "constant", "parameter"}
_OPERANDS = {"number", "function", "frac", "∑", *_NAMES, *_CLOSERS}
_ROOTS = {"sqrt", "cbrt"}
_EXPONENT_REACH = Message("How far does the exponent reach? Write e^(2x) or e^2*x, whichever you mean.")
_LIMITS = Message("A sum needs whole numbers as its limits, the lower first, as in sum_(k=1)^5 k*x.")


class Parser:
    def __init__(self, source: Source, parameters: Mapping[str, Node]) -> None:
        lexer = Lexer(source, parameters)
        self.source, self.parameters = source, dict(parameters)
        self.tokens, self.variable = lexer.tokens, lexer.variable
        self.index = 0
        self.unrolled = 0  # characters read again for the terms of sums
        self.open: list[str] = []  # what encloses the current token, innermost last

    def formula(self) -> Node:
        if self.next.kind == "end":
            self.refuse(Message("The formula is empty. Type one such as x^2 - 2x."))
        tree = self.sum()
        if self.next.kind in ",;":
            self.refuse(Message("The formula goes on past its end. Give one function, and the interval separately."))
        if self.next.kind != "end":
            self.refuse(Message("This {bracket} has nothing to match it.", bracket=self.next.name))
        return tree

    def sum(self) -> Node:
        tree = self.product()
        while operator := self.take("+", "-"):
            tree = Node(operator.kind, tree, self.product())
        return tree

    def product(self) -> Node:
        start, tree, divided = self.index, self.factor(), False
        while (operator := self.take("*", "/")) or self.operand_follows():
            if operator:
                tree, divided = Node(operator.kind, tree, self.factor()), operator.kind == "/"
                if divided and self.source.divides_whole_numbers:
                    self.doubt_whole_division(tree, start, operator)
                continue
            self.doubt_juxtaposition()
            is_coefficient = not tree.varies and self.last.kind == "number" and not self.touching
            if divided and not is_coefficient:
                self.refuse(
                    Message("Is this under the division or beside it? Write (1/2)x or 1/(2x), whichever you mean.")
                )
            tree, divided = Node("*", tree, self.factor()), False
        return tree

    def factor(self, is_exponent: bool = False) -> Node:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        first = self.next
        tree = self.atom()
        if first.kind == "constant" and first.name == "e" and not is_exponent:
            self.doubt_bare_e()
        if caret := self.take("^"):
            if is_exponent and self.source.powers_run_left:
                self.refuse(
                    Message("Excel and MATLAB read a^b^c as (a^b)^c, mathematics as a^(b^c): add brackets."), caret
                )
            if negative and self.source.minus_binds_first:
                self.refuse(Message("Excel reads -x^2 as (-x)^2, mathematics as -(x^2): add brackets."), caret)
            is_fraction = self.next.kind == "frac"
            with self.inside("^", counts=self.next.kind not in _CLOSERS):
                exponent = self.factor(is_exponent=True)
            if is_fraction and self.touching and self.next.kind == "variable":
                self.refuse(_EXPONENT_REACH)
            self.doubt_exponent(tree, exponent)
            tree = Node("^", tree, exponent)
        return Node("neg", tree) if negative else tree

    def atom(self) -> Node:
        token = self.next
        if token.kind in _CLOSERS:
            return self.bracketed()[0]
        if token.kind == "end":
            self.refuse(Message("The formula ends too soon: a number, a name or a bracket should stand here."))
        if token.kind not in _OPERANDS and token.kind != "|":
            self.refuse(Message("A number, a name or a bracket should stand here."))
        self.index += 1
        match token.kind:
            case "number":
                self.doubt_scientific(token)
                return Node("number", value=float(token.name), text=token.name)
            case "variable":
                return Node("x")
            case "constant":
                return Node(token.name)
            case "parameter":
                if token.name not in self.parameters:
                    refusal = Message("{index} stands outside its sum. Put all of the sum's term in brackets.")
                    self.refuse(refusal.given(index=token.name), token)
                return self.parameters[token.name]
            case "∑":
                with self.inside("∑"):
                    return self.series(token)
            case "function":
                return self.call(token)
            case "frac":
                return Node("/", self.ornament(), self.ornament())
        with self.inside("|"):
            tree = self.sum()
        if not self.take("|"):
            self.refuse(Message("This | is never closed."), token)
        self.doubt_bars()
        return Node("abs", tree)

    def series(self, sign: Token) -> Node:
        """The term is read once for each value of the index."""
        index = self.peek(2).name
        if self.next.kind != "_" or self.peek(1).kind not in _CLOSERS or self.peek(3).kind != "=":
            self.refuse(_LIMITS, sign)
        self.index += 4
        low = whole_value(self.sum())
        high = whole_value(self.ornament()) if self.take(")", "}") and self.take("^") else None
        if low is None or high is None or low > high:
            self.refuse(_LIMITS, sign)
        outer, start, terms = self.parameters, self.index, []
        for value in range(low, high + 1):
            self.index, self.parameters = start, outer | {index: literal(value)}
            terms.append(self.product())
            self.unrolled += self.last.end - self.tokens[start].start + len("+")
            if self.unrolled > MAX_LENGTH:
                self.refuse(TOO_LONG, sign)
        self.parameters = outer
        return reduce(lambda left, right: Node("+", left, right), terms)

    def bracketed(self, most: float = 1) -> list[Node]:
        opener, is_argument = self.next, self.index > 0 and self.last.kind == "function"
        self.index += 1
        with self.inside(opener.kind):
            items = [self.sum()]
            while len(items) < most and self.take(",", ";"):
                items.append(self.sum())
        if self.next.kind in ",;":
            self.refuse(Message("There is one argument too many here."))
        if not self.take(_CLOSERS[opener.kind]):
            self.refuse(
                Message(
                    "This {opener} is never closed by a {closer}.", opener=opener.kind, closer=_CLOSERS[opener.kind]
                ),
                opener,
            )
        if opener.kind == "[" and items[0].op == "x" and not is_argument:
            self.refuse(Message("[x] may mean the whole part: write floor(x), or (x)."), opener)
        return items

    def call(self, function: Token) -> Node:
        name, least, most = function.name, *ARITY.get(function.name, (1, 1))
        base = self.script() if name == "log" and self.take("_") else None
        degree = self.ornament() if name == "sqrt" and self.next.kind == "[" and self.has_degree(function) else None
        power = None
        if self.take("^") and (self.next.kind == "-" or (power := self.script()).op == "neg"):
            self.refuse(
                Message(
                    "A negative power of {name} may mean its inverse: write arc{name}(x) or 1/{name}(x).", name=name
                )
            )
        if self.next.kind in _CLOSERS:
            arguments = self.bracketed(1 if base else most)
            if self.last.kind == "}" and self.next.kind == "^" and name not in _ROOTS and self.peek(-2).kind != ")":
                self.refuse(
                    Message("Is this power inside {name} or outside? Write {name}(x^2) or {name}(x)^2.", name=name)
                )
            is_angle = arguments[0].op == "/" and self.touching and name in ("sin", "cos", "tan", "cot")
            is_open = self.last.kind == "}" or is_angle
            if is_open and self.next.kind == "variable" and name not in _ROOTS and not arguments[0].varies:
                self.refuse_reach(name)
        else:
            with self.inside("call"):
                arguments = [self.bare_argument(function)]
        if len(arguments) < least:
            self.refuse(Message("{name} needs two arguments, as in {name}(x, 2).", name=name), function)
        if degree:
            tree = Node("^", arguments[0], Node("/", literal(1), degree))
        else:
            tree = self.applied(function, [*arguments, base] if base else arguments, base is not None)
        return Node("^", tree, power) if power else tree

    def applied(self, function: Token, arguments: list[Node], base_is_certain: bool) -> Node:
        name = function.name
        if name == "nthroot":
            return Node("^", arguments[0], Node("/", literal(1), arguments[1]))
        if name == "log" and len(arguments) == 1:
            name = "log10" if self.source.log_is_decimal else "ln"
        elif name == "log" and not base_is_certain and arguments[1].varies and not arguments[0].varies:
            self.refuse(Message("Which argument is the base? Write log_2(x), or ln(2)/ln(x)."), function)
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
                self.refuse(
                    Message("Is {number} the base? Write log_{number}(x) or log({number}x).", number=first.name)
                )
            if after.kind in _CLOSERS or after.start > first.end:
                self.refuse(
                    Message(
                        "A superscript may be lost. Did you mean {name}^{number}(x), or {name}({number}x)?",
                        name=name,
                        number=first.name,
                    )
                )
        if first.kind not in _OPERANDS and first.kind not in "|-":
            self.refuse(Message("{name} needs an argument, as in {name}(x).", name=name), function)
        if first.kind == "-" and after.kind == "number" and name != "exp":
            refusal = Message("A superscript may be lost. Write arc{name}(x), 1/{name}(x) or {name}(-x).", name=name)
            self.refuse(refusal)
        tree = self.factor()
        while (self.next.kind in {"frac", *_NAMES, *_CLOSERS} or self.next.name in _ROOTS) and not tree.varies:
            if name in _ROOTS:
                if not self.touching or self.next.name in _ROOTS:
                    return tree
                self.refuse(Message("How far does the root reach? Write sqrt(2x) or sqrt(2)*x, whichever you mean."))
            self.doubt_juxtaposition()
            tree = Node("*", tree, self.factor())
        self.doubt_reach(name, tree)
        return tree

    def doubt_reach(self, name: str, argument: Node) -> None:
        """Might what follows an argument with no brackets belong to it?"""
        is_added_to = self.next.kind in "+-"
        if name in _ROOTS:
            if is_square(argument) and (is_added_to or self.next.kind == "/"):  # a paste loses the root's bar
                self.refuse_reach(name)
            return
        is_constant = self.next.kind == "parameter" or self.next.name == "pi"
        halved = self.next.kind == "/" and self.peek(1).kind in ("number", "constant", "parameter")
        if self.touching and self.last.kind != "|" and (halved or is_constant):
            self.refuse_reach(name)
        if argument.varies:
            # In cos x(1 - sin x) the second function shows that the first has ended.
            is_bracket = self.next.kind in _CLOSERS and not any(t.kind == "function" for t in self.enclosed())
            goes_on = self.last.kind != "|" and (is_bracket or self.next.kind == "frac" or self.next.name in _ROOTS)
        else:
            is_scaled = self.next.kind == "*" and not name.startswith("l")
            goes_on = is_scaled or self.next.kind == "/" or (is_added_to and argument.value == 1 and name[0] == "l")
        if goes_on:
            self.refuse_reach(name)

    def enclosed(self) -> list[Token]:
        """What stands in the bracket that opens next."""
        depth = 0
        for end in range(self.index, len(self.tokens)):
            depth += (self.tokens[end].kind in _CLOSERS) - (self.tokens[end].kind in _CLOSERS.values())
            if depth == 0:
                break
        return self.tokens[self.index + 1 : end]

    def script(self) -> Node:
        """A function's base or power. In sin^23x it has run into the argument."""
        digits, tree = self.next.name, self.ornament()
        if digits.isdigit() and len(digits) > 1 and digits != "10" and self.touching and self.next.kind in _NAMES:
            self.refuse(
                Message("Where does this number end, and the argument begin? Put the argument in brackets."), self.last
            )
        return tree

    def refuse_reach(self, name: str) -> NoReturn:
        self.refuse(Message("How far does the argument of {name} reach? Put it in brackets: {name}(...).", name=name))

    def ornament(self) -> Node:
        """A function's base, degree or power, or half of a fraction."""
        with self.inside("ornament", counts=self.next.kind not in _CLOSERS):
            return self.atom()

    def has_degree(self, root: Token) -> bool:
        inside = self.enclosed()
        after = self.peek(len(inside) + 2)
        if after.kind == "{":
            return True
        if after.kind not in _OPERANDS or any(token.kind == "variable" for token in inside):
            return False
        if self.source.text[root.start] != "√" and after.kind != "(":
            self.refuse(Message("Is this the degree of the root, or its argument? Write x^(1/3), or sqrt(3)*x."))
        return True

    def doubt_whole_division(self, quotient: Node, start: int, operator: Token) -> None:
        if not all(token.name.isdigit() or token.kind in "+-*/()" for token in self.tokens[start : self.index]):
            return
        above, below = map(whole_value, quotient.operands)
        if above is None or not below or above % below:
            refusal = Message("In C and its like, whole numbers divide to a whole number: 1/2 is 0. Write 1.0/2, or 0.")
            self.refuse(refusal, operator)

    def doubt_juxtaposition(self) -> None:
        fraction = "".join(self.peek(ahead).kind for ahead in range(7))
        if self.last.name.isdigit() and fraction == "frac{number}{number}":
            self.refuse(MIXED_NUMBER)
        if self.next.kind == "number":
            if self.last.kind == "number":
                self.refuse(Message("Two numbers stand side by side: put an operator between them."))
            before = self.source.text[max(0, self.last.start - 8 * (self.last.kind == ")")) : self.last.end]
            before = before[max(0, before.rfind("(")) :] if "(" in before or self.last.kind != ")" else "(...)"
            number = self.next.name
            self.refuse(
                Message(
                    "A superscript may be lost. Did you mean {before}^{number}? For a product, write *{number}.",
                    before=before,
                    number=number,
                )
            )
        bracketed_number = self.next.kind in _CLOSERS and self.peek(1).kind == "number" and self.peek(2).kind in ")]"
        if bracketed_number and self.next.kind == "(" and self.peek(3).kind == "end" and not self.touching:
            self.refuse(Message("Is this the number of an equation, or a factor? Remove it, or write * before it."))
        if self.last.kind == "variable" and bracketed_number:
            self.refuse(Message("This looks like an index or a call. For a product, write *."))

    def doubt_bare_e(self) -> None:
        after = self.peek(1)
        signed = self.next.kind == "-" and after.start == self.next.end and after.kind in _OPERANDS
        if signed or self.next.kind in ("number", "variable", "parameter", "("):
            self.refuse(Message("A superscript may be lost after e. Did you mean e^(...)? Else write e*x or e - x."))

    def doubt_scientific(self, number: Token) -> None:
        mantissa, _, exponent = number.name.lower().partition("e")
        if exponent and mantissa != "1" and self.touching and self.next.kind == "variable":
            x = self.next.name
            self.refuse(
                Message(
                    "A superscript may be lost. Did you mean {mantissa}e^({exponent}{x}), or {number}*{x}?",
                    mantissa=mantissa,
                    exponent=exponent,
                    x=x,
                    number=number.name,
                )
            )

    def doubt_exponent(self, base: Node, exponent: Node) -> None:
        if base.op == "e" and exponent.op == "neg" and self.last.kind not in _CLOSERS.values():
            halved = self.next.kind == "/" and self.touching and self.peek(1).kind == "number"
            if halved if exponent.varies else self.next.kind == "variable":
                self.refuse(Message("How far does the exponent reach? Put it in brackets: e^(-...)."))
        if self.last.kind not in ("number", "constant", "parameter") or exponent.varies or not self.touching:
            return
        if self.next.kind == "variable" or (not base.varies and self.next.kind in {"(", *_NAMES}):
            self.refuse(_EXPONENT_REACH)
        if self.next.kind == "/" and self.last.name == "1" and not exponent.varies and self.peek(-2).kind in "^-":
            self.refuse(Message("How far does the exponent reach? Did you mean ^(1/...)?"))

    def doubt_bars(self) -> None:
        """In |a|b|c| the inner bars could close and open, or open and close."""
        if self.next.kind in {"number", "(", *_NAMES}:
            bar = next((i for i in range(self.index, len(self.tokens)) if self.tokens[i].kind == "|"), None)
            if bar and self.tokens[bar - 1].kind in {"number", ")", *_NAMES}:
                self.refuse(Message("These bars can be paired in two ways: write abs(...), or * after a closing bar."))

    def operand_follows(self) -> bool:
        enclosing = next((kind for kind in reversed(self.open) if kind == "|" or kind in _CLOSERS), None)
        return self.next.kind in _OPERANDS or (self.next.kind == "|" and enclosing != "|")

    @contextmanager
    def inside(self, kind: str, counts: bool = True) -> Iterator[None]:
        depth = len(self.open)
        self.open += [kind] * counts
        if len(self.open) > MAX_DEPTH:
            self.refuse(Message("The formula is nested too deeply; the limit is {limit} levels.", limit=MAX_DEPTH))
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

    def refuse(self, message: Message, token: Token | None = None) -> NoReturn:
        self.source.refuse(message, (token or self.next).start)
