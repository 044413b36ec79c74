import math
from collections.abc import Iterator

from lineopt_core.search import TRIAL, Failure, Method, Move, Needs, Objective, Options, Pin, Problem, Status
from lineopt_core.search.rule import Clues, Rule
from lineopt_core.text.messages import Message

from .shared.models import BOTTOM, Cubic, Taylor
from .shared.rules import by_the_tangents
from .shared.slopes import FALLING, LAST_TWO_AGREE, LEVEL, RISING, start_by_slopes, tangents_at

_LESSON = (
    Message(
        "The values and slopes of f at the two ends are four numbers, and just one cubic has them all. It falls at a "
        "and rises at b, so it has a minimum between. Try that point, and keep the part on which f′ still changes sign."
    ),
    Message(
        "It is exact on a cubic, and very fast on a smooth f, which is why line searches use it. It needs f′. At a "
        "kink or a flat bottom it slows down, and two points in a row can agree far from the minimum."
    ),
)
_LOWEST = Message("The cubic through f and f′ at both ends is {lowest|highest} at u = {u}.")
_AN_END = Message("That is one of those ends, so nothing is dropped.")
_OVERFLOW = Message("f is so steep that the cubic overflows floating-point numbers. Choose a narrower interval.")


def minimiser(left: Taylor, right: Taylor) -> float:
    """Of the cubic, by Davidon's formula."""
    ((a, fa), da, _), ((b, fb), db, _) = left, right
    z = 3 * (fa - fb) / (b - a) + da + db
    unit = max(abs(z), abs(da), abs(db))  # in which the squares neither overflow nor vanish
    z, da, db = z / unit, da / unit, db / unit
    w = math.sqrt(z * z - da * db)
    return b - (b - a) * (db + w - z) / (db - da + 2 * w)


def moves(f: Objective, problem: Problem, options: Options) -> Iterator[Move]:
    a, b, previous = problem.a, problem.b, math.inf
    yield (start := start_by_slopes(f, a, b))
    if start.trial:
        return
    while True:
        left, right = tangents_at(f, a, b)
        u = minimiser(left, right)
        if math.isnan(u):
            raise Failure(Status.STALLED, _OVERFLOW)
        u = min(max(u, a), b)  # only rounding can put it outside
        trial, df = f(u), f.derivative(u)
        if u in (a, b):
            outcome = _AN_END
        elif df < 0:
            a, outcome = u, FALLING
        else:
            b, outcome = u, RISING if df else LEVEL
        yield Move(
            "cubic",
            _LOWEST + outcome,
            interval=(a, b),
            gap=abs(u - previous),
            trial=trial,
            best=trial,
            model=Cubic(left, right),
            pins=(Pin(u, BOTTOM),),
            df=df,
        )
        previous = u


# What courses allow, for checking a table


def rules(clues: Clues) -> Iterator[Rule]:
    return by_the_tangents(clues, minimiser)


METHOD = Method(
    name="cubic",
    title=Message("Cubic interpolation"),
    aliases=(
        *("Davidon", "cubic approximation", "cubic fit", "Давидона", "Дэвидона"),
        *("кубическая интерполяция", "кубической интерполяции", "кубическая аппроксимация", "кубической аппроксимации"),
    ),
    summary=Message("The bottom of the cubic through f and f′ at the ends"),
    lesson=_LESSON,
    moves=moves,
    rules=rules,
    columns=(*TRIAL, "df"),
    needs=Needs.DERIVATIVES,
    ending=LAST_TWO_AGREE,
    rate=Message("order 2 at best"),
    order=1,
)
