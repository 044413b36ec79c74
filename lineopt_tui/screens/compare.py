"""Methods side by side on the current problem: a ranking, a race, and charts of convergence and of cost."""

from collections.abc import Collection, Sequence

from lineopt_core.coursework.comparison import Comparison, Entry
from lineopt_core.coursework.convergence import Count
from lineopt_core.documents.blocks import Sheet
from lineopt_core.documents.comparison import comparison_sheet, steps_sheet
from lineopt_core.documents.statement import Statement
from lineopt_core.inputs.lists import USUAL_METHODS, common_eps, sweep
from lineopt_core.inputs.settings import settings_for
from lineopt_core.methods import METHODS
from lineopt_core.search import Interval, Problem, Settings
from lineopt_core.text.messages import Message, Text
from lineopt_core.text.numerals import short
from lineopt_tui.dialogs.picker import MethodsPicker
from lineopt_tui.export.choices import Exportable, exportable_report, exportable_sheet
from lineopt_tui.figures.comparison import badge
from lineopt_tui.terminal.grid import Area
from lineopt_tui.terminal.keys import COPY, EXPORT, ON_A_VISIT, STEPPING, ZOOM, Key
from lineopt_tui.widgets import standings
from lineopt_tui.widgets.race import paint_race

from .full_screen import FullScreen

_LABELS = {
    "ranking": Message("ranking"),
    "race": Message("race"),
    "convergence": Message("convergence"),
    "cost": Message("cost"),
}
_VIEWS = list(_LABELS)
_TALL = 32  # from here on the ranking stands under every view


class Compare(FullScreen):
    KEYS = (
        Key("v tab", "turn(1)", Message("Next view"), Message("view")),
        Key("shift+tab", "turn(-1)", Message("Previous view")),
        Key("down", "highlight(1)", Message("Next method"), Message("method")),
        Key("up", "highlight(-1)", Message("Previous method")),
        Key("enter", "open", Message("Open this method in the stepper"), Message("open")),
        EXPORT,
        Key("right space n", "move(1)", Message("Step the race forward"), Message("step")),
        Key("left backspace b", "move(-1)", Message("Step the race back")),
        Key("m", "methods", Message("Choose the methods; a method's own digit or capital does too"), Message("choose")),
        *(Key(badge(method), f"flip('{name}')", "") for name, method in METHODS.items()),
        COPY,
        Key("i", "count_by", Message("Count in iterations or in evaluations"), Message("count")),
        *STEPPING[2:],
        ZOOM,
        *ON_A_VISIT,
    )

    def __init__(self, problem: Problem, settings: Settings, whole: Interval) -> None:
        super().__init__(problem)
        self._whole, self._eps = whole, common_eps(settings.options)
        self._comparison = Comparison(problem, settings.options, (), sweep(problem, self._eps))
        self._chosen = {*USUAL_METHODS, settings.method.name}
        self._entries: dict[tuple[str, float | None], Entry] = {}
        self._view, self._by, self._selected = _VIEWS[0], Count.EVALUATIONS, settings.method.name

    @property
    def statement(self) -> Statement:
        return Statement(self.problem, self._comparison.options)

    def on_mount(self) -> None:
        self._choose(self._chosen)

    def _choose(self, names: Collection[str] | None) -> None:
        """The ranking's runs come first, and then those for the chart of cost."""
        self._chosen = set(names or self._chosen)
        missing = [key for key in self._wanted if key not in self._entries]
        self.in_background(lambda: (self._comparison.entry(METHODS[name], eps) for name, eps in missing), self._take)
        self.k = min(self.k, self.last)
        self.repaint()

    def _take(self, entry: Entry) -> None:
        self._entries[entry.method.name, entry.eps] = entry if entry.eps == self._eps else entry.totals()

    @property
    def _wanted(self) -> list[tuple[str, float | None]]:
        return [(name, eps) for eps in self._comparison.tolerances[::-1] for name in METHODS if name in self._chosen]

    def _at(self, tolerances: Sequence[float | None]) -> list[Entry]:
        keys = ((name, eps) for name in METHODS if name in self._chosen for eps in tolerances)
        return [self._entries[key] for key in keys if key in self._entries]

    @property
    def _ranked(self) -> list[Entry]:
        return sorted(self._at([self._eps]), key=lambda entry: entry.merit)

    @property
    def _index(self) -> int:
        return next((index for index, entry in enumerate(self._ranked) if entry.method.name == self._selected), 0)

    @property
    def last(self) -> int:
        return max((self._by.total(entry.outcome) for entry in self._ranked), default=0)

    @property
    def status(self) -> Text:
        done = len(self._at(self._comparison.tolerances))
        working = Message("run {number} of {count}…", number=done + 1, count=len(self._wanted))
        return super().status if done == len(self._wanted) else working

    @property
    def lesson(self) -> tuple[Text, list[Text]]:
        return Message("Comparing methods"), [
            Message(
                "The ranking puts right answers first, the cheapest leading, then the others by their real error. "
                "The chart above it shows where each method ended."
            ),
            Message(
                "The race shows each method's interval after the same number of evaluations, or of iterations. A "
                "method that has no interval shows its best point. Convergence charts that length, or else the "
                "error; cost charts the work that each tolerance takes."
            ),
        ]

    def paint(self, area: Area) -> None:
        tabs, area = area.rows(1)
        at_eps = Message("at ε = {eps}", eps=short(self._eps)) if self._eps else ""
        eps = Message("against ε") if self._view == "cost" else at_eps
        by = f"{self._by.value} (i)" if self._view != "ranking" else ""
        self._paint_tabs(tabs, f"{by} {eps}".strip() if area.width > 66 else by or eps)
        if not (ranked := self._ranked):
            return
        index = self._index
        if self._view == "ranking" or area.height >= _TALL:
            area, below = area.rows(-min(len(ranked) + 3, max(area.height - 6, 6)))
            standings.paint_ranking(below, ranked, index)
        match self._view:
            case "ranking":
                standings.paint_endings(area, self.problem, self._whole, ranked, index)
            case "race":
                paint_race(area, self.problem, self._whole, ranked, index, self._by, self.k, self.following)
            case "convergence":
                standings.paint_convergence(area, ranked, index, self._by, self.k)
            case "cost":
                standings.paint_cost(area, ranked, index, self._by, self._at(self._comparison.tolerances))

    def _paint_tabs(self, area: Area, aside: Text) -> None:
        x = 1
        for index, (view, label) in enumerate(_LABELS.items()):
            chosen = view == self._view
            end = area.put(x, 0, f"[{label}]" if chosen else f" {label} ", "selected strong" if chosen else "dim")
            area.part(x, 0, end - x, 1).clickable(f"turn({index - _VIEWS.index(self._view)})")
            x = end
        area.put(max(area.width - len(area.say(aside)) - 1, x + 1), 0, aside, "dim")

    def action_select(self, k: int) -> None:
        self._view = self._view if self._view == "convergence" else "race"
        super().action_select(k)

    def action_turn(self, by: int) -> None:
        self.pause()
        self._view = _VIEWS[(_VIEWS.index(self._view) + by) % len(_VIEWS)]
        self.repaint()

    def action_highlight(self, by: int) -> None:
        if ranked := self._ranked:
            self._selected = ranked[(self._index + by) % len(ranked)].method.name
            self.repaint()

    def action_count_by(self) -> None:
        self._by = Count.ITERATIONS if self._by is Count.EVALUATIONS else Count.EVALUATIONS
        self._view = "race" if self._view == "ranking" else self._view
        super().action_select(self.k)

    def action_flip(self, name: str) -> None:
        self._choose(self._chosen ^ {name})

    async def action_methods(self) -> None:
        await self.app.push_screen(MethodsPicker(self._chosen), self._choose)

    def action_open(self) -> None:
        if ranked := self._ranked:
            method, options = ranked[self._index].method, self._comparison.options
            self.dismiss(
                settings_for(self.problem, method, options._replace(eps=self._eps) if method.coarse else options)
            )

    def exportables(self) -> list[Exportable]:
        view, moment = self._view, (self._by, self.k)
        comparison = self._comparison._replace(
            methods=[method for name, method in METHODS.items() if name in self._chosen],
            tolerances=self._comparison.tolerances if view == "cost" else [self._eps],
        )

        def sheet() -> Sheet:
            if view in ("ranking", "cost"):
                return comparison_sheet(comparison, comparison.totals())
            return steps_sheet(comparison, moment if view == "race" else None)

        numbers = exportable_sheet(_LABELS[view], Message("The numbers behind this view"), view, sheet)
        report = exportable_report(self.problem, comparison.options, comparison.methods)
        return [numbers, report]
