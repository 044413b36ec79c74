"""Methods that walk, a point at a time."""

from .desk import Desk, Redraw, Step
from .exercises import short


def visit(x: float, error: float = float("inf")) -> Step:
    return Step((x,), (x,), error)


def walk(desk: Desk, x: float, h: float) -> float:
    return desk.place(lambda x: x + h, x, span=h)


def bracket(desk: Desk):
    """Swann's method: find the way downhill, then double the step until f rises."""
    a, b = desk.exercise.a, desk.exercise.b
    x = desk.choose("x0", desk.noted(short(desk.random.uniform(a, b))))
    h = desk.choose("h", desk.noted(short((b - a) / desk.random.choice([30, 100, 300, 1000]), 1)))
    both = desk.choose("look", "both ways", "right first") == "both ways"
    left, right = desk.noted(x - h), desk.noted(x + h)
    rightwards = desk.lower(right, x, may_slip=False)
    if not rightwards and not desk.lower(left, x, may_slip=False):
        raise Redraw
    yield from map(visit, (left, x, right) if both else (x, right) if rightwards else (x, right, left))
    x, h = (right, h) if rightwards else (left, -h)
    while True:
        h *= 2
        yield visit(u := walk(desk, x, h))
        if not desk.lower(u, x, may_slip=False):
            return
        x = u


def uniform(desk: Desk):
    a, b = desk.exercise.a, desk.exercise.b
    n = desk.choose("parts", 5, 8, 10, 10, 12, 16, 20, 24)
    with_ends = desk.choose("grid", "with ends", "with ends", "without ends") == "with ends"
    for i in range(n + 1) if with_ends else range(1, n):
        yield visit(b if i == n else walk(desk, a + (i - 1) * (b - a) / n, (b - a) / n) if i else a)


def digitwise(desk: Desk):
    """Walk while f falls; from the point where it rose, walk back with a quarter of the step."""
    x, length = desk.exercise.a, desk.exercise.b - desk.exercise.a
    h = desk.choose("h", length / 4, length / 4, short(length / 5, 1))
    yield visit(x)
    while True:
        u = walk(desk, x, h)
        falls = desk.lower(u, x)
        yield visit(u, float("inf") if falls else abs(h))
        x, h = u, h if falls else -h / 4
