"""What the export dialog can write. All the work is done in `write`, which runs on a thread."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from lineopt_core.analysis.review import review
from lineopt_core.coursework.comparison import Comparison
from lineopt_core.documents.blocks import Sheet
from lineopt_core.documents.run import run_sheet
from lineopt_core.documents.writers.formats import Style, written
from lineopt_core.inputs.lists import common_eps, read_methods, sweep
from lineopt_core.search import Method, Options, Problem, Run, Settings, solve
from lineopt_core.text.messages import Message, Text

from .files import save
from .report import Progress, write_report


class Exportable(NamedTuple):
    label: Text
    meaning: Text
    stem: str  # of the name that is suggested
    write: Callable[[Path, Style, bool, Progress], Text]  # may return a note for the user
    is_folder: bool = False


def exportable_sheet(label: Text, meaning: Text, stem: str, sheet: Callable[[], Sheet]) -> Exportable:
    def write(path: Path, style: Style, overwrite: bool, progress: Progress) -> Text:
        save({path: written(sheet(), style).encode()}, overwrite)
        return ""

    return Exportable(label, meaning, stem, write)


def exportable_report(problem: Problem, options: Options, methods: Sequence[Method]) -> Exportable:
    def write(path: Path, style: Style, overwrite: bool, progress: Progress) -> Text:
        comparison = Comparison(problem, options, methods, sweep(problem, common_eps(options)))
        return write_report(path, comparison, style, overwrite, progress)

    meaning = Message("A folder of tables and figures for {count:method|methods}", count=len(methods))
    return Exportable(Message("report"), meaning, "report", write, is_folder=True)


def exportables_of_a_run(problem: Problem, settings: Settings, finished: Run | None, k: int) -> list[Exportable]:
    def sheet(until: int | None) -> Sheet:
        run = finished or solve(problem, settings)
        run = run if until is None else run.until(until)
        return run_sheet(run, review(run))

    name = settings.method.name
    return [
        exportable_sheet(Message("whole run"), Message("Every step of the run"), name, lambda: sheet(None)),
        exportable_sheet(Message("steps so far"), Message("Steps 0 to {k}", k=k), f"{name}-to-{k}", lambda: sheet(k)),
        exportable_report(problem, settings.options, list(dict.fromkeys([*read_methods(None), settings.method]))),
    ]
