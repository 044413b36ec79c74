"""The shape of f as a table and as a sheet."""

from typing import Any

from lineopt_core.analysis.review import describe
from lineopt_core.analysis.shape import Extremum, Shape
from lineopt_core.search.problem import Problem
from lineopt_core.text.numerals import span
from lineopt_core.text.wrapping import mirror

from .blocks import Column, Row, Sheet, Table
from .run import problem_record

_COLUMNS = (
    Column("kind", "kind", "text"),
    Column("x", "x", "place"),
    Column("f", "f(x)", "number", 2),
    Column("a", "alone from", "place", 1),
    Column("b", "to", "place", 1),
)


def features(shape: Shape, sign: float) -> Table:
    """Those that are sought come first, the best leading."""
    extremes = [("minimum", shape.minima), ("maximum", shape.maxima)][:: int(sign)]
    rows: list[Row] = [{"kind": kind, **_record(one)} for kind, found in extremes for one in found]
    rows += [{"kind": "inflection", **point._asdict()} for point in shape.inflections]
    rows += [{"kind": "undefined", "a": gap.low, "b": gap.high} for gap in shape.undefined]
    return Table(_COLUMNS, rows, min(1e-5, (shape.b - shape.a) * 1e-4))


def findings(shape: Shape, sign: float) -> list[str]:
    found, where = shape.sought(sign), span(shape.a, shape.b)
    if shape.bottomless(sign):
        notes = [f"f is not unimodal on {where}: it has no lowest point."]
    elif len(found) > 1:
        best = span(found[0].a, found[0].b)
        notes = [f"f is not unimodal on {where}: it has {len(found):,} local minima. The lowest is alone on {best}."]
    else:
        notes = [f"f is unimodal on {where}." if found else f"f has no minimum on {where}."]
    if shape.undefined:
        notes.append(f"f is {describe(shape.undefined)}.")
    notes += [f"f is constant on {span(level.low, level.high)}." for level in shape.levels[:3]]
    if not shape.complete:
        notes.append("f has too many turns to find them all. Narrow the interval.")
    return [mirror(note) if sign < 0 else note for note in notes]


def shape_sheet(problem: Problem, shape: Shape) -> Sheet:
    table, notes = features(shape, problem.sign), findings(shape, problem.sign)

    def record() -> dict[str, Any]:
        return {
            "problem": problem_record(problem),
            "unimodal": shape.unimodal(problem.sign),
            "complete": shape.complete,
            "minima": [_record(one) for one in shape.minima],
            "maxima": [_record(one) for one in shape.maxima],
            "inflections": [point._asdict() for point in shape.inflections],
            "undefined": [[gap.low, gap.high] for gap in shape.undefined],
        }

    return Sheet([problem, table, *notes], table, record, [] if shape.complete else notes[-1:])


def _record(extremum: Extremum) -> dict[str, float]:
    return {"x": extremum.x, "f": extremum.f, "a": extremum.a, "b": extremum.b}
