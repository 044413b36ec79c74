"""Methods side by side on the current problem: a ranking, a race, and charts of descent and of cost."""

from collections.abc import Collection

from lineopt_core.coursework.comparison import USUAL, Entry, common_eps, study, usual_tolerances
from lineopt_core.documents.blocks import Sheet
from lineopt_core.documents.comparison import comparison_sheet, steps_sheet
from lineopt_core.inputs.settings import with_method
from lineopt_core.methods import METHODS
from lineopt_core.search.problem import Problem
from lineopt_core.text.numerals import short
from lineopt_tui.dialogs.export import Export
from lineopt_tui.dialogs.picker import MethodsPicker
from lineopt_tui.export.choices import report_offer, sheet_offer
from lineopt_tui.figures.comparison import badge
from lineopt_tui.terminal.grid import Area
from lineopt_tui.terminal.keys import EXPORT, ON_A_VISIT, STEPPING, ZOOM, Key
from lineopt_tui.widgets import standings
from lineopt_tui.widgets.race import paint_race

from .full_screen import FullScreen

_VIEWS = ("ranking", "race", "descent", "cost")
_TALL = 32  # from here on the ranking stands under every view


class Compare(FullScreen):
    KEYS = (
        Key("v tab", "turn(1)", "Next view", "view"),
        Key("shift+tab", "turn(-1)", "Previous view"),
        Key("down", "highlight(1)", "Next method", "method"),
        Key("up", "highlight(-1)", "Previous method"),
        Key("enter", "open", "Open this method in the stepper", "open"),
        Key("right space n", "move(1)", "Step the race forward", "step"),
        Key("left backspace b", "move(-1)", "Step the race back"),
        Key("m", "methods", "Choose the methods; a method's own digit or capital does too", "choose"),
        *(Key(badge(method), f"flip('{name}')", "") for name, method in METHODS.items()),
        EXPORT,
        Key("i", "count_by", "Count in iterations or in evaluations", "count"),
        *STEPPING[2:],
        ZOOM,
        *ON_A_VISIT,
    )

    def __init__(self, problem: Problem, whole: tuple[float, float]) -> None:
        super().__init__(problem)
        self._whole, self._eps, self._chosen = whole, common_eps(problem), {*USUAL, problem.method.name}
        self._tolerances = usual_tolerances(problem)
        self._entries: dict[tuple[str, float | None], Entry] = {}
        self._view, self._by, self._selected = _VIEWS[0], "evaluations", problem.method.name

    def on_mount(self) -> None:
        self._choose(self._chosen)

    def _choose(self, names: Collection[str] | None) -> None:
        """The ranking's runs come first, and then those for the chart of cost."""
        self._chosen = set(names or self._chosen)
        missing = [key for key in self._wanted if key not in self._entries]
        self.in_background(
            lambda: (entry for name, eps in missing for entry in study(self.problem, [METHODS[name]], [eps])),
            lambda entry: self._entries.update({(entry.method.name, entry.eps): entry}),
        )
        self.k = min(self.k, self.last)
        self.repaint()

    @property
    def _wanted(self) -> list[tuple[str, float | None]]:
        return [(name, eps) for eps in self._tolerances[::-1] for name in METHODS if name in self._chosen]

    def _at(self, tolerances: list[float | None]) -> list[Entry]:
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
        return max((getattr(entry.run, self._by, 0) for entry in self._ranked), default=0)

    @property
    def status(self) -> str:
        done = len(self._at(self._tolerances))
        return super().status if done == len(self._wanted) else f"run {done + 1} of {len(self._wanted)}…"

    @property
    def lesson(self) -> tuple[str, list[str]]:
        return "Comparing methods", [
            "The ranking puts right answers first, the cheapest leading, then the others by their real error. "
            "The chart above it shows where each method ended.",
            "The race shows each method's interval after the same number of evaluations, or of iterations. A method "
            "that has no interval shows its best point. Descent charts that length, or else the error; cost charts the "
            "work that each tolerance takes.",
        ]

    def paint(self, area: Area) -> None:
        tabs, area = area.rows(1)
        eps = "against ε" if self._view == "cost" else f"at ε = {short(self._eps)}" if self._eps else ""
        by = f"{self._by} (i)" if self._view != "ranking" else ""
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
            case "descent":
                standings.paint_descent(area, ranked, index, self._by, self.k)
            case "cost":
                standings.paint_cost(area, ranked, index, self._by, self._at(self._tolerances))

    def _paint_tabs(self, area: Area, aside: str) -> None:
        x = 1
        for index, view in enumerate(_VIEWS):
            chosen = view == self._view
            end = area.put(x, 0, f"[{view}]" if chosen else f" {view} ", "selected strong" if chosen else "dim")
            area.part(x, 0, end - x, 1).clickable(f"turn({index - _VIEWS.index(self._view)})")
            x = end
        area.put(max(area.width - len(area.say(aside)) - 1, x + 1), 0, aside, "dim")

    def action_select(self, k: int) -> None:
        self._view = self._view if self._view == "descent" else "race"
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
        self._by = "iterations" if self._by == "evaluations" else "evaluations"
        self._view = "race" if self._view == "ranking" else self._view
        super().action_select(self.k)

    def action_flip(self, name: str) -> None:
        self._choose(self._chosen ^ {name})

    async def action_methods(self) -> None:
        await self.app.push_screen(MethodsPicker(self._chosen), self._choose)

    def action_open(self) -> None:
        if ranked := self._ranked:
            method = ranked[self._index].method
            self.dismiss(
                with_method(self.problem._replace(eps=self._eps if method.coarse else self.problem.eps), method)
            )

    async def action_export(self) -> None:
        problem, view, by, k = self.problem, self._view, self._by, self.k
        methods = [method for name, method in METHODS.items() if name in self._chosen]
        tolerances = self._tolerances if view == "cost" else [self._eps]

        def sheet() -> Sheet:
            entries = list(study(problem, methods, tolerances))
            if view in ("ranking", "cost"):
                return comparison_sheet(problem, entries)
            return steps_sheet(problem, entries, (by, k) if view == "race" else None)

        offer = sheet_offer(view, f"The numbers behind the {view}", view, sheet)
        await self.app.push_screen(Export([offer, report_offer(problem, methods)]))
