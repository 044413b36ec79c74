"""The problem editor. It shows how it reads the formula as that is typed, and closes only on a sound problem."""

from collections.abc import Collection
from typing import ClassVar, NamedTuple

from textual import on
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.widgets import Input, Static

from lineopt_core.documents.statement import Statement
from lineopt_core.errors import InputError
from lineopt_core.formula.formula import Formula, parse, stated_interval
from lineopt_core.inputs.problem import read_params, read_problem
from lineopt_core.inputs.settings import OPTIONS, options_of, read_settings
from lineopt_core.search import Problem, Settings
from lineopt_core.text.messages import Message
from lineopt_core.text.numerals import exact
from lineopt_tui.widgets.choice import Choice

from .dialog import FORM_KEYS, Dialog

_LONGEST_READING = 300
_LABELS = {"function": Message("function"), "goal": Message("goal"), "constants": Message("constants")}
_GOALS = {"minimum": Message("minimum"), "maximum": Message("maximum")}


class _Stated(NamedTuple):
    goal: str | None
    ends: tuple[str, str] | None


class Editor(Dialog[tuple[Problem, Settings]]):
    BINDINGS: ClassVar[list[BindingType]] = FORM_KEYS

    def __init__(self, problem: Problem, settings: Settings) -> None:
        title = Message("Problem for {method}", method=settings.method.title)
        super().__init__(title, Message("↑↓ field · ←→ choose · Enter apply · Esc close"))
        f, given, self._method = problem.f, settings.options.given, settings.method
        ends = map(exact, (problem.a, problem.b)) if problem.bounded else ("", "")
        params = "; ".join(f"{name} = {exact(value)}" for name, value in f.constants.items())
        self._ends = {
            end: self.entry(end, text, Message("empty: search from x0")) for end, text in zip("AB", ends, strict=True)
        }
        self._goal = Choice(_GOALS, "maximum" if problem.maximize else None)
        self._goal_by_hand = self._goal.value
        self._stated: _Stated | None = None  # until the first reading
        self._fields: dict[str, Input | Choice] = {
            "function": self.entry("function", f.source, Message("such as x^2 sin x")),
            **self._ends,
            "goal": self._goal,
        }
        for name in options_of(self._method, bounded=False):
            option, value = OPTIONS[name], given.get(name)
            text = "" if value is None or option.choices else exact(value)
            self._fields[name] = (
                Choice(option.choices, value) if option.choices else self.entry(name, text, option.meaning)
            )
        self._fields["constants"] = self.entry("constants", params, Message("such as a = 2; k = pi/3"))
        self._own = f if f.is_costly else None  # it stays: only a flag may name code to run
        if self._own:
            del self._fields["function"], self._fields["constants"]

    def body(self) -> ComposeResult:
        fields = [self.field(_LABELS.get(name, name), widget) for name, widget in self._fields.items()]
        above = 0 if self._own else 1
        yield from (*fields[:above], Static(id="message"), *fields[above:])

    def on_mount(self) -> None:
        self.set_focus(next(iter(self._fields.values())))
        self._read()

    @on(Input.Changed)
    @on(Choice.Changed)
    def _read(self) -> tuple[Problem, Settings] | None:
        try:
            problem, settings = self._search()
        except InputError as error:
            self.tell(str(error), is_error=True)
            return None
        finally:
            for name in OPTIONS.keys() & self._fields.keys():
                self._fields[name].ancestors[0].display = name in self._usable_options()
        statement = Statement(problem, settings.options)
        reading = statement.definition[:_LONGEST_READING] + "…" * (len(statement.definition) > _LONGEST_READING)
        self.tell(Message("Read as  {reading}  {domain}", reading=reading, domain=statement.domain))
        return problem, settings

    def _search(self) -> tuple[Problem, Settings]:
        typed = self._typed
        problem = read_problem(
            self._own or self._formula(), typed("A"), typed("B"), maximize=typed("goal") == "maximum"
        )
        options = {name: typed(name) for name in self._usable_options() if typed(name) not in OPTIONS[name].choices[:1]}
        return problem, read_settings(problem, self._method, options)

    def _formula(self) -> Formula:
        params = read_params(pair for pair in (self._typed("constants") or "").split(";") if pair.strip())
        formula = parse(self._typed("function") or "", params)
        self._follow(formula)
        if formula.goal == "max" and self._typed("goal") != "maximum":
            raise InputError(Message("The formula asks for a maximum, but the goal is a minimum. Drop one of the two."))
        return formula

    def _typed(self, name: str) -> str | None:
        return self._fields[name].value.strip() or None

    def _usable_options(self) -> Collection[str]:
        return options_of(self._method, bounded=bool(self._typed("A") or self._typed("B")))

    def _follow(self, formula: Formula) -> None:
        """A goal or an interval that is newly written beside the formula goes into its fields."""
        now = _Stated(formula.goal, stated_interval(formula))
        before, self._stated = self._stated or now, now
        if now.goal != before.goal:
            if not before.goal:
                self._goal_by_hand = self._goal.value
            self._goal.choose({"min": "minimum", "max": "maximum", None: self._goal_by_hand}[now.goal])
        if now.ends and now.ends != before.ends:
            for field, end in zip(self._ends.values(), now.ends, strict=True):
                field.value = end

    def action_submit(self) -> None:
        if search := self._read():
            self.finish(search)
        else:
            self.app.bell()
