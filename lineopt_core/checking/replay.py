"""A table's rows as steps, so that they can be drawn like a run's."""

from collections.abc import Iterator

from lineopt_core.search import Move, Point, Step
from lineopt_core.text.messages import Message

from .audit import Audit


def replayed(audit: Audit) -> Iterator[Step]:
    """A row that is wrong for its cut is shown with the probes of that cut, wherever the table prints them."""
    truth, case, columns = audit.truth, audit.case, audit.layout.table.columns
    shown = [column for column, what in sorted(audit.checked.items()) if what == ("a probe" if case else "x")]
    cuts = {cut.to_row: cut for cut in audit.cuts if cut.after}
    about_probes = {fault.row for fault in audit.faults if fault.code in ("probe", "value")}
    for row, ends in enumerate(audit.layout.intervals):
        cut = cuts.get(row)
        looks_back = cut and cut.from_row >= 0 and case and not case.after and row not in about_probes
        cells = [columns[column][cut.from_row if cut and looks_back else row] for column in shown[:3]]
        probes = sorted(Point(x.value, truth.sign * truth.f(x.value)) for x in cells if x and abs(x.value) < 1e300)
        places = [end.value for end in ends or () if abs(end.value) < 1e300]
        interval = (min(places), max(places)) if len(places) == 2 else None
        before = (cut.before[0].value, cut.before[1].value) if cut else None
        move = Move("row", Message(), interval=interval, probes=tuple(probes))
        yield Step(k=row, evaluations=0, move=move, best=None, before=before, sign=truth.sign)
