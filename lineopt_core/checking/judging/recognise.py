"""Which method, in which variant, made a table."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from lineopt_core.methods import METHODS
from lineopt_core.search import Method
from lineopt_core.search.rough import Rough
from lineopt_core.search.rule import Clues, Rule

from .by_intervals import follow_intervals
from .by_points import Sighting, follow_points, sightings
from .course import Course
from .ends import Pair, Stage, given_ends, likely_pairs, stages_in
from .layout import Layout
from .meanings import Meaning, likeliest
from .points import PROBE, points_of
from .rerun import reruns

_GLANCE = 5  # intervals or points on which all variants are tried,
_VARIANTS = 8  # and how many of a method's then follow the whole table
_MOST_RERUN = 20_000  # rows
_LEAST_EVIDENCE = 2  # numbers in their place, over those taken from the table
_CELL = 0.5  # what a cell of an explained column speaks for a method
_MENTION = 0.25  # and its name in the title, which only breaks a tie


class Fit(NamedTuple):
    method: Method
    rule: Rule | None  # None for a rerun
    course: Course
    pair: Pair | None  # the columns of the interval, if the course went by them
    points: dict[int, tuple[Meaning, int]]  # what each other column of x is, and its shift
    score: float
    is_flawless: bool  # every column of x is explained, and agrees

    @property
    def shift(self) -> int | None:
        """Of the rows that show a step's probes; None if none do."""
        return next((shift for meaning, shift in self.points.values() if meaning.name == PROBE), None)

    @property
    def is_convincing(self) -> bool:
        """Enough of the table follows the rule to blame the table for the rest."""
        if not self.rule:
            return self.is_flawless and self.score > _LEAST_EVIDENCE
        evidence = sum(turn.evidence for turn in self.course.turns) - self.rule.freedom
        misplaced = sum(turn.slip == "misplaced" for turn in self.course.turns)
        return evidence >= max(_LEAST_EVIDENCE, 2 * misplaced) and self.course.score > 0


def recognise(layout: Layout, held_to: Method | None, eps: float | None) -> Fit | None:
    """The fit that explains the most; held to a method, its best however bad."""
    methods, best = [held_to] if held_to else list(METHODS.values()), None
    for fits in _attempts(layout, methods, eps):
        usable = (fit for fit in fits if held_to or fit.is_convincing)
        best = max([*filter(None, [best]), *usable], key=lambda fit: fit.score, default=None)
        if best and best.is_flawless and best.is_convincing:
            break
    return best


def _attempts(layout: Layout, methods: list[Method], eps: float | None) -> Iterator[Iterator[Fit]]:
    """The cheaper and likelier ways to read the table first."""
    for pair in likely_pairs(layout):
        yield _by_intervals(layout, methods, pair)
    arguments = {value.of.column for value in layout.values.values() if value.of}
    tried = [column for column in layout.places if column in arguments]
    for columns in dict.fromkeys(map(tuple, [tried, layout.places, *([column] for column in layout.places)])):
        if columns:
            yield _by_points(layout, methods, columns)
    rows = len(layout.table.lines)
    courses = ((one, course) for one in methods for course in reruns(one, layout.problem, rows, eps))
    if rows <= _MOST_RERUN and layout.places:
        yield (_fit(layout, one, None, course, None) for one, course in courses)


def _by_intervals(layout: Layout, methods: list[Method], pair: Pair) -> Iterator[Fit]:
    stages, others = stages_in(layout, pair), [column for column in layout.places if column not in pair]
    shown = [_points_in(layout, others, stage) for stage in stages]
    points = [one.point for one in sightings(layout, [c for c in others if layout.hints[c] not in ("length", "ratio")])]
    clues = Clues(stages[0].ends, [stage.ends for stage in stages], points, len(layout.table.lines))

    def follow(rule: Rule, most: int | None) -> Course:
        return follow_intervals(rule, layout.f, stages[:most], shown)

    def starts_right(rule: Rule) -> bool:
        return bool(rule.start.ends) and all(map(Rough.meets, rule.start.interval, stages[0].ends))

    for method in methods:
        rules = list(filter(starts_right, method.rules(clues))) if method.rules else []
        yield from _variants(layout, method, rules, follow, pair)


def _by_points(layout: Layout, methods: list[Method], columns: Sequence[int]) -> Iterator[Fit]:
    first_gap = min(layout.skipped, default=len(layout.table.lines))
    shown: list[Sighting] = [one for one in sightings(layout, columns) if one.row < first_gap]
    if not shown:
        return
    whole = given_ends(layout.problem, min(one.point.slack for one in shown[:_GLANCE]))
    clues = Clues(whole, [], [one.point for one in shown], len(layout.table.lines))

    def follow(rule: Rule, most: int | None) -> Course:
        course = follow_points(rule, layout.f, shown[:most], first_gap)
        return course._replace(turn_of=[*course.turn_of, *[None] * (clues.rows - first_gap)])

    for method in methods:
        yield from _variants(layout, method, list(method.rules(clues)) if method.rules else [], follow, None)


def _variants(
    layout: Layout, method: Method, rules: list[Rule], follow: Callable[[Rule, int | None], Course], pair: Pair | None
) -> Iterator[Fit]:
    if len(rules) > _VARIANTS:
        rules = sorted(rules, key=lambda rule: -round(follow(rule, _GLANCE).score))[:_VARIANTS]
    for rule in rules:
        fit = _fit(layout, method, rule, follow(rule, None), pair)
        yield fit
        if fit.is_flawless:
            break


def _fit(layout: Layout, method: Method, rule: Rule | None, course: Course, pair: Pair | None) -> Fit:
    columns = [column for column in layout.places if column not in (pair or ())]
    candidates = dict(points_of(course, layout.f)) if course.score >= 0 or not columns else {}
    points, cells, is_flawless = {}, 0.0, not any(turn.slip for turn in course.turns) and None not in course.turn_of
    for column in columns:
        taken = [meaning for meaning, _ in points.values()]
        unused = sorted(candidates, key=lambda meaning: meaning in taken)
        if found := likeliest(layout.table.columns[column], unused, layout.hints[column] or "probe" if rule else None):
            meaning, support = found
            points[column] = meaning, candidates[meaning]
            cells += support.weight if meaning not in taken else 0
            is_flawless &= not support.disagreeing
        elif layout.hints[column] not in ("length", "ratio"):
            is_flawless = False
    cells += len({*course.turn_of} - {None}) if pair else 0
    score = course.score + _CELL * cells - (rule.freedom if rule else 0) + _MENTION * _mentions(layout, method)
    return Fit(method, rule, course, pair, points, score, is_flawless)


def _points_in(layout: Layout, columns: list[int], stage: Stage) -> list[Rough]:
    rows = [*stage.rows[:_GLANCE], *stage.rows[_GLANCE:][-1:]]
    return list(dict.fromkeys(cell for row in rows for c in columns if (cell := layout.table.columns[c][row])))


def _mentions(layout: Layout, method: Method) -> bool:
    names = "|".join(map(re.escape, (method.name, *method.aliases)))
    return bool(re.search(rf"(?i)\b(?:{names})\b", layout.table.words[:1000]))
