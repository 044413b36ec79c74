from collections.abc import Iterator
from itertools import repeat

from lineopt_core.search import PAIR, Method, Move, Objective, Options, Problem, shrinking
from lineopt_core.text.messages import Message

from .shared.cutting import reusing, sections

_LESSON = (
    Message(
        "Two probes divide the interval in the golden ratio, at 0.382 and 0.618 of its length. The part beyond the "
        "higher probe cannot hold the minimum, and is dropped. The other probe then stands at a golden point of what "
        "is left, so every step after the first costs one evaluation."
    ),
    Message(
        "It needs only a unimodal f, and its cost is known beforehand: the length shrinks 1.618 times a step. It "
        "makes no use of smoothness, so it is never faster than that."
    ),
)
_START = Message("Start with [{a}, {b}]. Two probes will stand at 0.382 and 0.618 of its length.")

SHARE = (3 - 5**0.5) / 2  # 0.381966…


def moves(f: Objective, problem: Problem, options: Options) -> Iterator[Move]:
    yield Move("start", _START, interval=(problem.a, problem.b))
    for _, _, move in sections(f, problem.a, problem.b, repeat(SHARE), "golden"):
        yield reusing(move)


METHOD = Method(
    name="golden",
    title=Message("Golden section"),
    aliases=("golden ratio", "gss", "золотое сечение", "золотого сечения"),
    summary=Message("Two probes in the golden ratio; one is reused"),
    lesson=_LESSON,
    moves=moves,
    columns=PAIR,
    options=("stop",),
    lengths=shrinking(1 / (1 - SHARE)),
    answers_midpoint=True,
)
