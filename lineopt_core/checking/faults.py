"""A fault, and the rule that one slip is one fault."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lineopt_core.text.messages import Message
from lineopt_core.text.numerals import magnitude, short, within

from .cells import Number

# Within a row, the cause comes before what follows from it.
CODES = ("past-the-plan", "probe", "value", "not-nested", "cut", "wrong-side", "lost-minimiser", "length", "ratio")


class Fault(NamedTuple):
    row: int
    code: str
    finding: str  # what stands there, and what should
    slip: str  # the likely cause
    should: Mapping[int, str]  # by column
    repeats: int = 0

    @property
    def message(self) -> str:
        more = Message("It affects {rows:more row|more rows}.", rows=self.repeats) if self.repeats else ""
        return " ".join(str(part) for part in (self.finding, self.slip, more) if part)


def like(value: float, *printed: Number) -> str:
    """A right value, with the digits of those that stand beside it."""
    slack = min((number.slack for number in printed if number.slack), default=0)
    if not slack or not 0 < abs(value) < 1e300:
        return short(value, 15)
    return within(value, min(2.1 * slack, 10.0 ** (magnitude(value) - 2) * 1.1))


def distinct(faults: Iterable[Fault]) -> list[Fault]:
    """A fault in the row after a faulty one follows from it, and one that keeps coming back is a habit."""
    ordered = sorted(faults, key=lambda fault: (fault.row, CODES.index(fault.code)))
    habits = Counter((fault.code, fault.slip) for fault in {fault.row: fault for fault in ordered[::-1]}.values())
    found: list[Fault] = []
    firsts: dict[tuple[str, str], int] = {}
    last_row, owner = -2, 0
    for fault in ordered:
        kind = fault.code, fault.slip
        if fault.row == last_row:
            continue
        if fault.row > last_row + 1:
            owner = firsts[kind] if habits[kind] > 2 and kind in firsts else len(found)
        if owner == len(found):
            found.append(fault)
            firsts[kind] = owner
        else:
            found[owner] = found[owner]._replace(repeats=found[owner].repeats + 1)
        last_row = fault.row
    return found
