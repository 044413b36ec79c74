"""Which two columns are the interval, going by their numbers."""

from itertools import pairwise, permutations

from lineopt_core.errors import InputError

from .reading import SAMPLE, Printed

CURE = "Name the columns in order with --columns, such as --columns k,a,b,x1,x2,f1,f2."
Pair = tuple[int, int]


def likeliest_ends(table: Printed, roles: list[str | None], whole: tuple[float, float] | None) -> Pair | None:
    """None if no pair will do, or if the headers a and b are to be believed: they are not, in a < b < c < d."""
    pairs = [(a, b) for a, b in permutations(_places(table, roles), 2) if roles[a] != "b" and roles[b] != "a"]
    if "a" in roles and "b" in roles:
        named = roles.index("a"), roles.index("b")
        pairs = [p for p in pairs if p != named and all(i in p or _encloses(table, p, i, strictly=True) for i in named)]
    merits = {pair: merit for pair in pairs if (merit := _merit(table, pair, roles, whole)) > 0}
    ranked = sorted(merits, key=merits.__getitem__, reverse=True)[:2]
    numbers = [[[cell and cell.value for cell in table.columns[i]] for i in pair] for pair in ranked]
    if len(ranked) == 2 and merits[ranked[0]] == merits[ranked[1]] and numbers[0] != numbers[1]:
        options = " or ".join(f"{a + 1} and {b + 1}" for a, b in ranked)
        raise InputError(f"The interval could be in columns {options}. {CURE}")
    return ranked[0] if ranked else None


def _places(table: Printed, roles: list[str | None]) -> list[int]:
    return [i for i, role in enumerate(roles) if role in (None, "point", "a", "b") and any(table.columns[i][:SAMPLE])]


def _merit(table: Printed, pair: Pair, roles: list[str | None], whole: tuple[float, float] | None) -> float:
    """How much like nested intervals they are, by the row; 0 if not enough."""
    cells = zip(*(table.columns[index][:SAMPLE] for index in pair), strict=True)
    rows = [(a.value, b.value) for a, b in cells if a and b]
    nested = [(a0, b0, a, b) for (a0, b0), (a, b) in pairwise(rows) if a0 <= a <= b <= b0]
    if not nested or len(nested) < 0.7 * (len(rows) - 1):
        return 0
    keeps_an_end = sum((a == a0) != (b == b0) for a0, b0, a, b in nested)
    is_steady = sum(1.3 * (b - a) < b0 - a0 < 2.1 * (b - a) for a0, b0, a, b in nested)
    if len(nested) < len(rows) - 1 and keeps_an_end + is_steady < len(rows) / 2:
        return 0
    if "point" in (roles[pair[0]], roles[pair[1]]) and is_steady < max(3, 0.7 * len(rows)):
        return 0  # the outer points of a parabola's triple need not nest
    score = (2 * len(nested) + keeps_an_end / 2 + is_steady) / len(rows) + 0.3 * (pair[1] == pair[0] + 1)
    score += 0.4 * min(sum(_encloses(table, pair, column) for column in _places(table, roles) if column not in pair), 3)
    if whole:
        margin = (whole[1] - whole[0]) / 100
        score += sum(abs(end - given) <= margin for end, given in zip(rows[0], whole, strict=True)) / 4
        score -= 3 * sum(a < whole[0] - margin or b > whole[1] + margin for a, b in rows) / len(rows)
    return score


def _encloses(table: Printed, pair: Pair, column: int, strictly: bool = False) -> bool:
    triples = zip(*(table.columns[index][:SAMPLE] for index in (pair[0], column, pair[1])), strict=True)
    rows = [(a.value, x.value, b.value) for a, x, b in triples if a and x and b]
    return sum(a < x < b if strictly else a <= x <= b for a, x, b in rows) > 0.9 * len(rows)
