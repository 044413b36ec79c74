from collections.abc import Iterator
from itertools import repeat

from lineopt_core.search.method import PAIR, Method, shrinking
from lineopt_core.search.objective import Objective
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Move

from .shared.cutting import reusing, sections

SHARE = (3 - 5**0.5) / 2  # 0.381966…


def moves(f: Objective, problem: Problem) -> Iterator[Move]:
    """Two probes divide the interval in the golden ratio, at 0.382 and 0.618 of its length. The part beyond the
    higher probe cannot hold the minimum, and is dropped. The other probe then stands at a golden point of what is
    left, so every step after the first costs one evaluation.

    It needs only a unimodal f, and its cost is known beforehand: the length shrinks 1.618 times a step. It makes no
    use of smoothness, so it is never faster than that.
    """
    reason = "Start with [{a}, {b}]. Two probes will stand at 0.382 and 0.618 of its length."
    yield Move("start", reason, problem.a, problem.b)
    for _, _, move in sections(f, problem.a, problem.b, repeat(SHARE), "golden"):
        yield reusing(move)


METHOD = Method(
    "golden",
    "Golden section",
    "Two probes in the golden ratio; one is reused",
    moves,
    PAIR,
    options=("stop",),
    lengths=shrinking(1 / (1 - SHARE)),
    answers_midpoint=True,
)
