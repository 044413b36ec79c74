from collections.abc import Iterator

from lineopt_core.descent.direction import Direction, Heading
from lineopt_core.descent.objective import Iterate, Objective
from lineopt_core.text.messages import Message

_LESSON = (
    Message("Go straight {downhill|uphill}: along the gradient, which stands at right angles to the contour."),
    Message(
        "An exact search ends where the line touches a contour, so each step is at right angles to the last. In a "
        "narrow valley that makes a zigzag, and the narrower the valley, the slower the progress."
    ),
)
STRAIGHT_DOWN = Message("p = {−|}∇f = {p}, straight {downhill|uphill}.")


def headings(f: Objective, iterates: Iterator[Iterate]) -> Iterator[Heading]:
    for here in iterates:
        yield Heading(-here.gradient, "gradient", STRAIGHT_DOWN)


DIRECTION = Direction(
    name="steepest",
    title=Message("Steepest {descent|ascent}"),
    aliases=(
        *("gradient", "gradient descent", "Cauchy", "Коши", "градиентный"),
        *("наискорейший спуск", "наискорейшего спуска", "градиентный спуск", "градиентного спуска"),
    ),
    summary=Message("Against the gradient"),
    lesson=_LESSON,
    headings=headings,
)
