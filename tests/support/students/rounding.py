"""How a student rounds."""

import math
from dataclasses import dataclass
from decimal import ROUND_DOWN, Decimal
from random import Random

VISIBLE = 20  # Units of the last printed digit by which a slip must differ from the right number.
CLEARLY = 5  # A slip is also this many times what an error of one unit in every input could explain.
NOISE = 1e-13  # Two honest programs may differ by this share of a number.


@dataclass(frozen=True)
class Rounding:
    kind: str  # "decimals", "truncated", "hand", "%g" or "repr"
    digits: int

    def __str__(self) -> str:
        return "repr" if self.kind == "repr" else f"{self.kind} {self.digits}"

    def noted(self, x: float) -> float:
        """The number that the student goes on with."""
        return round(x, self.digits) if self.kind == "hand" else x

    def printed(self, x: float) -> str:
        if self.kind == "repr":
            return repr(x)
        if self.kind == "%g":
            return f"{x:.{self.digits}g}"
        if self.kind == "truncated":
            return f"{Decimal(repr(x)).quantize(Decimal(10) ** -self.digits, ROUND_DOWN):f}"
        return f"{x:.{self.digits}f}"

    def unit(self, x: float) -> float:
        """What the last printed digit of x is worth."""
        if self.kind == "repr" or (self.kind == "%g" and x == 0):
            return NOISE * abs(x)
        if self.kind == "%g":
            return 10.0 ** (math.floor(math.log10(abs(x))) + 1 - self.digits)
        return 10.0**-self.digits

    def doubt(self, rule, *inputs: float) -> float:
        """How far an error of one unit in every input can move a rule's result."""
        moved = [[*inputs[:i], x + self.unit(x), *inputs[i + 1 :]] for i, x in enumerate(inputs)]
        return sum(abs(rule(*others) - rule(*inputs)) for others in moved)

    def least_slip(self, right: float, doubt: float) -> float:
        return (VISIBLE + 1) * self.unit(right) + CLEARLY * doubt


def rounding(random: Random) -> Rounding:
    kind = random.choice(["decimals", "decimals", "decimals", "truncated", "hand", "hand", "%g", "repr"])
    return Rounding(kind, {"%g": 6, "hand": random.randint(3, 6)}.get(kind, random.randint(3, 10)))
