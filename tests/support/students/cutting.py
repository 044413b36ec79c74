"""Methods that cut an interval. Each yields its steps; the caller decides when to stop."""

from itertools import repeat

from .desk import Blurred, Desk, Redraw, Step
from .exercises import short

GOLDEN = (5**0.5 - 1) / 2
DRIFT = 0.008  # A probe may drift by 1 % of the length; this leaves room for the printing.
FIBONACCI = [1, 1]
while len(FIBONACCI) < 60:
    FIBONACCI.append(FIBONACCI[-2] + FIBONACCI[-1])


def at_share(desk: Desk, a: float, b: float, share: float) -> float:
    return desk.place(lambda a, b: a + share * (b - a), a, b, span=(b - a) / 2)


def cut(desk: Desk, a, x1, x2, b, fresh) -> Step:
    if not a < x1 < x2 < b:
        raise Blurred
    after = (a, x2) if desk.lower(x1, x2) else (x1, b)
    return Step((x1, x2), fresh, after[1] - after[0], (a, b), after)


def sections(desk: Desk, shares, placing: str):
    """Golden section and Fibonacci differ only in their shares. Returns the last interval and the probe in it."""
    a, b, kept = desk.exercise.a, desk.exercise.b, None
    for share in shares:
        if kept is None or placing == "afresh":
            fresh = x1, x2 = at_share(desk, a, b, 1 - share), at_share(desk, a, b, share)
        else:
            if placing == "reflected":
                new = desk.place(lambda a, b, x: a + b - x, a, b, kept, span=(b - a) / 2)
            else:
                new = at_share(desk, a, b, share if kept < (a + b) / 2 else 1 - share)
            fresh, (x1, x2) = (new,), sorted([kept, new])
        exact = GOLDEN if abs(share - GOLDEN) < DRIFT / 2 else share
        drift = max(abs((b - x1) / (b - a) - exact), abs((x2 - a) / (b - a) - exact))
        if drift > DRIFT and not desk.slipped:
            raise Blurred
        yield (step := cut(desk, a, x1, x2, b, fresh))
        kept = x1 if step.after == (a, x2) else x2
        a, b = step.after
    return a, b, kept


def golden(desk: Desk):
    constant = desk.choose("constant", GOLDEN, GOLDEN, GOLDEN, 0.618, 0.618, 0.61803, 0.618034)
    yield from sections(desk, repeat(constant), desk.choose("probes", "afresh", "reused", "reflected"))


def fibonacci(desk: Desk):
    length = desk.exercise.b - desk.exercise.a
    n = next(n for n, number in enumerate(FIBONACCI) if number >= length / desk.eps)
    if n < 5:
        raise Redraw
    desk.variant.append(f"N {n}")
    placing = desk.choose("probes", "afresh", "reused", "reflected")
    ending = desk.choose("ending", "before the probes meet", "δ to the right", "δ to the right", "δ to the left")
    delta = short(length / FIBONACCI[n] / desk.random.choice([5, 10, 100]), 1)
    a, b, middle = yield from sections(desk, [FIBONACCI[k - 1] / FIBONACCI[k] for k in range(n, 2, -1)], placing)
    if ending != "before the probes meet":
        last = desk.noted(middle + delta if ending == "δ to the right" else middle - delta)
        yield cut(desk, a, *sorted([middle, last]), b, (last,))


def dichotomy(desk: Desk):
    a, b = desk.exercise.a, desk.exercise.b
    offset = desk.choose("offset", *(short(desk.eps / part) for part in (4, 5, 10, 20)))
    where = desk.choose("cut at", "probe", "probe", "midpoint")
    if offset < desk.rounding.unit(max(abs(a), abs(b))):
        raise Redraw
    while True:
        x1 = desk.place(lambda a, b: (a + b) / 2 - offset, a, b, span=-(b - a) if desk.shift > 0 else b - a)
        x2, middle = desk.noted((a + b) / 2 + offset), desk.noted((a + b) / 2)
        after = cut(desk, a, x1, x2, b, ()).after
        if where == "midpoint":
            after = (a, middle) if after == (a, x2) else (middle, b)
        yield Step((x1, x2), (x1, x2), after[1] - after[0], (a, b), after)
        a, b = after


def halving(desk: Desk):
    a, b = desk.exercise.a, desk.exercise.b
    middle = desk.noted((a + b) / 2)
    first = (middle,)
    while True:
        x1, x2 = at_share(desk, a, b, 1 / 4), at_share(desk, a, b, 3 / 4)
        if not a < x1 < middle < x2 < b:
            raise Blurred
        if desk.lower(x1, middle):
            low, best, high = a, x1, middle
        elif desk.lower(x2, middle):
            low, best, high = middle, x2, b
        else:
            low, best, high = x1, middle, x2
        yield Step((x1, middle, x2), (*first, x1, x2), high - low, (a, b), (low, high))
        a, middle, b, first = low, best, high, ()


def bisection(desk: Desk):
    a, b = desk.exercise.a, desk.exercise.b
    while a < (middle := at_share(desk, a, b, 1 / 2)) < b:
        after = (middle, b) if desk.falls(middle) else (a, middle)
        yield Step((middle,), (middle,), after[1] - after[0], (a, b), after)
        a, b = after
    raise Blurred
