"""Methods that seek the zero of f′ along a line."""

from .desk import Blurred, Desk, Step
from .exercises import short


def tangent_zero(x, slope, curvature):
    return x - slope / curvature


def chord_zero(x, y, slope_x, slope_y):
    return y - slope_y * (y - x) / (slope_y - slope_x)


def newton(desk: Desk):
    a, b = desk.exercise.a, desk.exercise.b
    x = desk.noted(desk.choose("x0", a, b, (a + b) / 2, short(desk.random.uniform(a, b))))
    fresh = (x,)
    while desk.d2f(x) > 0:
        u = desk.place(tangent_zero, x, desk.df(x), desk.d2f(x), span=2 * desk.df(x) / desk.d2f(x))
        yield Step((u,), (*fresh, u), abs(u - x), held=(x,), doubt=desk.doubt)
        x, fresh = u, ()
    raise Blurred


def secant(desk: Desk):
    bracketing = desk.choose("keep", "the sign change", "the last two") == "the sign change"
    fresh = x, y = desk.exercise.a, desk.exercise.b
    last = float("inf")
    while True:
        u = desk.place(chord_zero, x, y, desk.df(x), desk.df(y), span=(y - x) / 2)
        if u in (x, y) or (bracketing and not x < u < y):
            raise Blurred
        if bracketing:
            kept = (u, y) if desk.falls(u) else (x, u)
            yield Step((u,), (*fresh, u), abs(u - last), (x, y), kept, doubt=desk.doubt)
        else:
            kept = y, u
            yield Step((u,), (*fresh, u), abs(u - last), held=(x, y), doubt=desk.doubt)
        (x, y), fresh, last = kept, (), u
