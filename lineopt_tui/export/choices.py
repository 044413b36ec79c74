"""What the export dialog can write. All the work is done in `write`, which runs on a thread."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from lineopt_core.analysis.review import review
from lineopt_core.coursework.comparison import read_methods, usual_tolerances
from lineopt_core.documents.blocks import Sheet
from lineopt_core.documents.run import run_sheet
from lineopt_core.documents.writers.formats import Style, written
from lineopt_core.search.driver import interrupted, solve
from lineopt_core.search.method import Method
from lineopt_core.search.problem import Problem
from lineopt_tui.screens.live_run import LiveRun

from .files import save
from .report import Progress, write_report


class Offer(NamedTuple):
    label: str
    meaning: str
    stem: str  # of the name that is suggested
    write: Callable[[Path, Style, bool, Progress], str]  # may return a note for the user
    is_folder: bool = False


def sheet_offer(label: str, meaning: str, stem: str, sheet: Callable[[], Sheet]) -> Offer:
    def write(path: Path, style: Style, overwrite: bool, progress: Progress) -> str:
        save({path: written(sheet(), style).encode()}, overwrite)
        return ""

    return Offer(label, meaning, stem, write)


def report_offer(problem: Problem, methods: Sequence[Method]) -> Offer:
    def write(path: Path, style: Style, overwrite: bool, progress: Progress) -> str:
        return write_report(path, problem, methods, usual_tolerances(problem), style, overwrite, progress)

    return Offer(
        "report", f"A folder of tables and figures for {len(methods)} methods", "report", write, is_folder=True
    )


def run_offers(trace: LiveRun, k: int) -> list[Offer]:
    problem, name = trace.problem, trace.problem.method.name

    def sheet(until: int | None) -> Sheet:
        run = trace.run or solve(problem)
        run = run if until is None else interrupted(run, until)
        return run_sheet(run, review(run))

    return [
        sheet_offer("whole run", "Every step of the run", name, lambda: sheet(None)),
        sheet_offer("steps so far", f"Steps 0 to {k}", f"{name}-to-{k}", lambda: sheet(k)),
        report_offer(problem, list(dict.fromkeys([*read_methods(None), problem.method]))),
    ]
