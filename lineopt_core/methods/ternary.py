from collections.abc import Iterator

from lineopt_core.search import PAIR, Measure, Method, Move, Objective, Options, Problem, shrinking
from lineopt_core.search.rule import Clues, Probes, RoughFunction, Rule, Standing
from lineopt_core.text.messages import Message

from .shared.cutting import cut
from .shared.rules import around_the_lower, lengths, section

_LESSON = (
    Message(
        "Two probes cut the interval into thirds. The third beyond the higher probe cannot hold the minimum, and is "
        "dropped. The other probe is then the midpoint of what is left, where it is of no use, so both are new."
    ),
    Message(
        "It is the simplest to write, and needs only a unimodal f. But the length shrinks 1.5 times for two "
        "evaluations, which is 1.225 an evaluation against golden section's 1.618."
    ),
)
_START = Message("Start with [{a}, {b}]. Two probes will stand at 1/3 and 2/3 of its length.")


def moves(f: Objective, problem: Problem, options: Options) -> Iterator[Move]:
    a, b = problem.a, problem.b
    yield Move("start", _START, interval=(a, b))
    while True:
        x1, x2 = a + (b - a) / 3, b - (b - a) / 3
        measures = Measure(a, x1, "1/3"), Measure(a, x2, "2/3")
        a, b, move = cut(f, a, x1, x2, b, "ternary")
        yield move._replace(measures=measures)


# What courses allow, for checking a table


def rules(clues: Clues) -> Iterator[Rule]:
    if clues.ends:
        yield Rule(Standing(clues.ends), _tries, around_the_lower, lengths)


def _tries(f: RoughFunction, standing: Standing) -> Iterator[Probes]:
    yield section(standing, 1 / 3, "afresh")


METHOD = Method(
    name="ternary",
    title=Message("Ternary search"),
    aliases=("thirds", "trisection", "trichotomy", "тернарный", "троичный", "трихотомия", "трихотомии"),
    summary=Message("Two probes at the thirds; keep two thirds"),
    lesson=_LESSON,
    moves=moves,
    rules=rules,
    columns=PAIR,
    options=("stop",),
    lengths=shrinking(3 / 2),
    answers_midpoint=True,
)
