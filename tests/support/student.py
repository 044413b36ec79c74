"""Iteration tables as a student's own program prints them, with or without a slip. It uses none of lineopt."""

import math

GOLDEN = (math.sqrt(5) - 1) / 2


def fibonacci(n):
    return round(((1 + math.sqrt(5)) / 2) ** (n + 1) / math.sqrt(5))


def probes_of(method, a, b, k, count, constant, delta):
    middle, length = (a + b) / 2, b - a
    if method == "bisection":
        return [middle]
    if method == "halving":
        return [a + length / 4, middle, b - length / 4]
    if method == "dichotomy":
        return [middle - delta / 2, middle + delta / 2]
    if method == "fibonacci" and count + 1 - k <= 2:
        return [middle, middle + length / 50]
    share = {"golden": constant, "ternary": 2 / 3, "sevenths": 5 / 7}.get(method) or fibonacci(count - k) / fibonacci(
        count + 1 - k
    )
    return [b - share * length, a + share * length]


def rows_of(
    method, f, a, b, count=10, *, constant=GOLDEN, delta=1e-3, cut="probe", reuse=None, slip=None, at=3, hand=None
):
    """Each row: the interval before, the probes, their values, the interval after. `hand` rounds as it goes."""
    rows, kept = [], None
    for k in range(count + 3 * (slip == "past the plan")):
        xs = probes_of(method, a, b, k, count, constant, delta)
        if reuse and kept is not None and k < count - (method == "fibonacci"):
            fresh = a + b - kept if reuse == "reflect" else max(xs, key=lambda x: abs(x - kept))
            xs = sorted([kept, fresh])
        if slip == "misplaced" and k == at:
            xs[0] -= (b - a) / 9
        xs = [round(x, hand) for x in xs] if hand else xs
        values = [f(x) for x in xs]
        seen = [round(value, hand + 2) for value in values] if hand else values
        left = seen[0] <= seen[-1] if len(xs) > 1 else f(xs[0] - (b - a) / 1e4) <= f(xs[0] + (b - a) / 1e4)
        left = f(a) <= f(b) if slip == "ends compared" else not left if slip == "wrong side" and k == at else left
        if len(xs) == 3:
            lowest = 2 * (not left) if slip == "wrong side" and k == at else seen.index(min(seen))
            after = [a, *xs, b][lowest : lowest + 3 : 2]
        elif len(xs) == 1 or cut == "midpoint":
            after = [a, xs[0] if len(xs) == 1 else (a + b) / 2] if left else [xs[0] if len(xs) == 1 else (a + b) / 2, b]
        else:
            after = [a, xs[1]] if left else [xs[0], b]
        rows.append(([a, b], xs, xs if slip == "x as f" and k == at else values, after))
        (a, b), kept = after, xs[0] if left else xs[-1]
    return rows


def table_of(rows, layout="before", style=".6f", header=True, extras=False):
    """Lists of cells. With the header, row k of the method is line k + 2."""
    count = 0 if layout == "ends" else len(rows[0][1])
    names = ["k", "a", "b", *(f"x{n + 1}" for n in range(count)), *(f"f(x{n + 1})" for n in range(count))]
    table = [names + ["length", "ratio"] * extras] * header
    for k, (before, xs, values, after) in enumerate(rows, 1):
        a, b = before if layout == "before" else after
        ratio = (before[1] - before[0]) / (after[1] - after[0])
        numbers = [a, b, *xs[:count], *values[:count], *[b - a, ratio] * extras]
        table.append([str(k), *(format(number, style) for number in numbers)])
    return table


def as_csv(table, delimiter=","):
    return "".join(delimiter.join(row) + "\n" for row in table)
