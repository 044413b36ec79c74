"""The problem editor. It shows how it reads the formula as that is typed, and closes only on a sound problem."""

from typing import Any, ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.widgets import Input, Static

from lineopt_core.documents.summary import definition, domain, formula_of
from lineopt_core.errors import InputError
from lineopt_core.inputs.settings import OPTIONS, given_options, options_of, pose, read_params
from lineopt_core.search.problem import Problem
from lineopt_core.text.numerals import exact
from lineopt_tui.widgets.choice import Choice

from .dialog import FORM_KEYS, Dialog

_LONGEST_READING = 300


class Editor(Dialog[Problem]):
    BINDINGS: ClassVar[list[BindingType]] = FORM_KEYS

    def __init__(self, problem: Problem) -> None:
        super().__init__(f"Problem for {problem.method.title}", "↑↓ field · ←→ choose · Enter apply · Esc close")
        f, given, self._method = formula_of(problem), given_options(problem), problem.method
        ends = map(exact, (problem.a, problem.b)) if problem.bounded else ("", "")
        params = "; ".join(f"{name} = {exact(value)}" for name, value in f.params.items())
        self._fields: dict[str, Input | Choice] = {
            "function": self.entry("function", f.text, "such as x^2 sin x"),
            **{end: self.entry(end, text, "empty: search from x0") for end, text in zip("AB", ends, strict=True)},
            "goal": Choice(("minimum", "maximum"), "maximum" if problem.maximize else None),
        }
        for name in options_of(problem.method, bounded=False):
            option, value = OPTIONS[name], given.get(name)
            text = "" if value is None or option.choices else exact(value)
            self._fields[name] = (
                Choice(option.choices, value) if option.choices else self.entry(name, text, option.meaning)
            )
        self._fields["constants"] = self.entry("constants", params, "such as a = 2; k = pi/3")

    def body(self) -> ComposeResult:
        for name, widget in self._fields.items():
            yield self.field(name, widget)
            if name == "function":
                yield Static(id="message")

    def on_mount(self) -> None:
        self.set_focus(self._fields["function"])
        self._read()

    @on(Input.Changed)
    @on(Choice.Changed)
    def _read(self) -> Problem | None:
        typed = {name: widget.value.strip() or None for name, widget in self._fields.items()}
        usable = options_of(self._method, bounded=bool(typed["A"] or typed["B"]))
        options: dict[str, Any] = {n: typed[n] for n in usable if typed[n] not in OPTIONS[n].choices[:1]}
        for name in OPTIONS.keys() & self._fields.keys():
            self._fields[name].ancestors[0].display = name in usable
        try:
            params = read_params(pair for pair in (typed["constants"] or "").split(";") if pair.strip())
            options |= {"method": self._method.name, "maximize": typed["goal"] == "maximum", "params": params}
            problem = pose(typed["function"] or "", typed["A"], typed["B"], **options)
        except InputError as error:
            self.tell(str(error), is_error=True)
            return None
        reading = definition(problem)
        self.tell(f"Read as  {reading[:_LONGEST_READING]}{'…' * (len(reading) > _LONGEST_READING)}  {domain(problem)}")
        return problem

    def action_submit(self) -> None:
        if problem := self._read():
            self.finish(problem)
        else:
            self.app.bell()
