"""Methods that try the vertex of a parabola through three points."""

import math

from .cutting import GOLDEN
from .desk import TIE, Blurred, Desk, Redraw, Step
from .exercises import short


def vertex(x1, x2, x3, f1, f2, f3):
    left, right = (x2 - x1) * (f2 - f3), (x2 - x3) * (f2 - f1)
    return x2 - ((x2 - x1) * left - (x2 - x3) * right) / (2 * (left - right))


def try_vertex(desk: Desk, triple) -> float:
    x1, x2, x3 = xs = sorted(triple)
    f1, f2, f3 = values = [desk.f(x) for x in xs]
    if (f3 - f2) / (x3 - x2) <= (f2 - f1) / (x2 - x1):
        raise Blurred  # The parabola has no minimum.
    u = desk.place(vertex, *xs, *values, span=(x3 - x1) / 2)
    if u in triple or (desk.rounding.kind == "hand" and desk.doubt > (x3 - x1) / 10):
        raise Blurred
    return u


# Which three of four points, oldest first, go on.
def around_best(points, f):
    row = sorted(points)
    middle = min(max(row.index(min(row, key=f)), 1), 2)
    return tuple(x for x in points if x in row[middle - 1 : middle + 2])


def without_worst(points, f):
    return tuple(x for x in points if x != max(points, key=f))


def without_oldest(points, f):
    return points[1:]


def keep(desk: Desk, rule, points):
    best, *others = sorted(points, key=desk.f)
    desk.lower(best, others[0], may_slip=False)  # A tie at either end of the order would allow two choices.
    desk.lower(others[1], others[2], may_slip=False)
    if not desk.slips("wrong-point"):
        return rule(points, desk.f)
    # What any course would drop, or the new point, which would only repeat the row, is no use as a slip.
    fair = [other(points, desk.f) for other in (around_best, without_worst, without_oldest)] + [points[:3]]
    wrong = [(x, kept) for x in points if (kept := tuple(y for y in points if y != x)) not in fair]
    values = sorted(map(desk.f, points))
    if not wrong or any(values[i + 1] - values[i] < desk.rounding.least_slip(values[i], 0) for i in range(3)):
        raise Redraw
    return wrong[0][1]


def refine(desk: Desk, triple, rule):
    fresh, last = triple, math.inf
    while True:
        u = try_vertex(desk, triple)
        kept = keep(desk, rule, (*triple, u))
        yield Step((u,), (*fresh, u), abs(u - last), held=triple, kept=kept, doubt=desk.doubt)
        if kept == triple:
            return  # The vertex was the worst point, so every later row would repeat this one.
        triple, fresh, last = kept, (), u


def first_triple(desk: Desk):
    a, b = desk.exercise.a, desk.exercise.b
    chosen = short(a + (b - a) * desk.random.uniform(0.25, 0.75))
    return a, desk.noted(desk.choose("middle", (a + b) / 2, (a + b) / 2, chosen)), b


def parabola(desk: Desk):
    a, middle, b = triple = first_triple(desk)
    if not desk.f(a) > desk.f(middle) < desk.f(b):
        raise Redraw
    yield from refine(desk, triple, around_best)


def spi(desk: Desk):
    rule = {"worst": without_worst, "oldest": without_oldest}[desk.choose("drop the", "worst", "oldest")]
    yield from refine(desk, first_triple(desk), rule)


def powell(desk: Desk):
    a, b = desk.exercise.a, desk.exercise.b
    x0 = desk.choose("x0", desk.noted(short(a + (b - a) * desk.random.uniform(0.15, 0.75))))
    h = desk.choose("h", desk.noted(short((b - a) * desk.random.uniform(0.05, 0.25), 1)))
    outside = desk.choose("a vertex outside", "starts a new triple", "joins the triple")

    def triple_from(x):
        ahead = desk.noted(x + h)
        return x, ahead, desk.noted(x + 2 * h if desk.lower(ahead, x, may_slip=False) else x - h)

    fresh = triple = triple_from(x0)
    while True:
        u = try_vertex(desk, triple)
        restart = outside == "starts a new triple" and not min(triple) < u < max(triple)
        kept = triple_from(u) if restart else keep(desk, around_best, (*triple, u))
        yield Step((u,), (*fresh, u), abs(u - min(triple, key=desk.f)), held=triple, kept=kept, doubt=desk.doubt)
        triple, fresh = kept, kept[1:] if restart else ()


def brent(desk: Desk):
    """Brent's minimiser as in fminbnd, or the "combined method" of Russian courses, which starts at the midpoint."""
    if desk.rounding.kind == "hand":
        raise Redraw  # Nobody does this by hand.
    combined = desk.choose("version", "fminbnd", "combined") == "combined"
    a, b = desk.exercise.a, desk.exercise.b
    x = w = v = (a + b) / 2 if combined else a + (1 - GOLDEN) * (b - a)
    last = older = b - a if combined else 0.0  # the last two steps
    fresh = (x,)

    def tolerance():
        return desk.eps / 3 + (0 if combined else math.sqrt(2.2e-16) * abs(x))

    while True:
        tol, middle = tolerance(), (a + b) / 2
        inputs = (w, x, v, desk.f(w), desk.f(x), desk.f(v))
        fitted = len({x, w, v}) == 3 and (combined or abs(older) > tol)
        u = vertex(*inputs) if fitted else math.nan
        margin = tol if combined else 0
        if a + margin < u < b - margin and abs(u - x) < abs(older) / 2:
            doubt, older, last = desk.rounding.doubt(vertex, *inputs), last, u - x
            if not combined and min(u - a, b - u) < 2 * tol:
                last = math.copysign(tol, middle - x)
            step = last
            if abs(step) < TIE * (desk.exercise.b - desk.exercise.a):
                raise Blurred  # Which way the least step goes would be a matter of chance.
        else:
            larger = b - x if x < middle else a - x
            doubt, step = 0.0, (1 - GOLDEN) * larger
            older, last = (last, larger) if combined else (larger, step)
        u = desk.place(lambda u: u, x + math.copysign(max(abs(step), tol), step), span=(b - a) / 2)
        if not a < u < b:
            raise Blurred
        before, held = (a, b), (x, w, v)
        if desk.lower(u, x):
            a, b = (x, b) if u > x else (a, x)
            x, w, v = u, x, w
        else:
            a, b = (a, u) if u > x else (u, b)
            if desk.f(u) <= desk.f(w) or w == x:
                w, v = u, w
            elif desk.f(u) <= desk.f(v) or v in (x, w):
                v = u
        # Brent stops when both ends are within twice the tolerance of x.
        error = max(x - a, b - x) / (2 * tolerance()) * desk.eps
        yield Step((u,), (*fresh, u), error, before, (a, b), held, (x, w, v), doubt)
        fresh = ()
