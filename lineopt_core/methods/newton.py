import math
from collections.abc import Iterator

from lineopt_core.search.method import TRIAL, Method, inside
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Failure, Move, Status

from .shared.models import Taylor

_STEP = "At {at}, f′ = {df} and f″ = {d2f}. The parabola with these has its vertex at u = x − f′/f″ = {u}."
_NO_BOWL = "At {at}, f″ = {d2f} is not positive: the parabola there has no minimum. Start nearer to one."
_OUTSIDE = "At {at}, f′ = {df} and f″ = {d2f}, so the next point would be {to}: out of bounds. Start nearer."


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Replace f by the parabola that has its value, slope and curvature at x, and go to the vertex:
    u = x − f′(x)/f″(x). A formula's derivatives are exact.

    Close to a smooth minimum the number of right digits doubles at each step. Further away it may overshoot, and
    where f curves downward it heads for a maximum.
    """
    point = f(problem.start)
    yield Move(
        "start", "Start at u = {u}, where f = {fu}. Slope and curvature there will give a parabola.", trial=point
    )
    while True:
        x = point.x
        df, d2f = f.derivative(x), f.derivative(x, 2)
        model = Taylor(point, df, d2f)
        if d2f <= 0:
            raise Failure(Status.NOT_A_MINIMUM, _NO_BOWL, model, at=x, df=df, d2f=d2f)
        if math.isinf(d2f):
            raise Failure(Status.STALLED, "At {at}, f″ is infinite, so there is no step to take.", at=x)
        if not inside(problem, u := x - df / d2f):
            raise Failure(Status.DIVERGED, _OUTSIDE, model, at=x, df=df, d2f=d2f, to=u)
        point = f(u)
        yield Move("newton", _STEP, None, None, abs(u - x), point, point, model, {"at": x}, df=df, d2f=d2f)


METHOD = Method(
    "newton",
    "Newton's method",
    "The vertex of the parabola given by f′ and f″",
    moves,
    (*TRIAL, "df", "d2f"),
    options=("x0",),
    ending="The last step was {gap} long, within {eps}.",
    rate="order 2",
    needs_interval=False,
    order=1,
)
