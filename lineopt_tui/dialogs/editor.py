"""The problem editor. It shows how it reads the formula as that is typed, and closes only on a sound problem."""

from contextlib import suppress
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

    def body(self) -> ComposeResult:
        for name, widget in self._fields.items():
            yield self.field(_LABELS.get(name, name), widget)
            if name == "function":
                yield Static(id="message")

    def on_mount(self) -> None:
        self.set_focus(self._fields["function"])
        self._read()

    @on(Input.Changed)
    @on(Choice.Changed)
    def _read(self) -> tuple[Problem, Settings] | None:
        with suppress(InputError):  # it is told below
            self._follow(parse(self._fields["function"].value, self._params()))
        typed = {name: widget.value.strip() or None for name, widget in self._fields.items()}
        usable = options_of(self._method, bounded=bool(typed["A"] or typed["B"]))
        options = {n: typed[n] for n in usable if typed[n] not in OPTIONS[n].choices[:1]}
        for name in OPTIONS.keys() & self._fields.keys():
            self._fields[name].ancestors[0].display = name in usable
        try:
            maximize, params = typed["goal"] == "maximum", self._params()
            problem = read_problem(typed["function"] or "", typed["A"], typed["B"], maximize=maximize, params=params)
            if problem.maximize and not maximize:
                raise InputError(
                    Message("The formula asks for a maximum, but the goal is a minimum. Drop one of the two.")
                )
            settings = read_settings(problem, self._method, options)
        except InputError as error:
            self.tell(str(error), is_error=True)
            return None
        statement = Statement(problem, settings.options)
        reading = statement.definition[:_LONGEST_READING] + "…" * (len(statement.definition) > _LONGEST_READING)
        self.tell(Message("Read as  {reading}  {domain}", reading=reading, domain=statement.domain))
        return problem, settings

    def _params(self) -> dict[str, str]:
        return read_params(pair for pair in self._fields["constants"].value.split(";") if pair.strip())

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
