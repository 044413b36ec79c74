"""What the editors share. They show how they read a problem as it is typed, and close only on a sound one."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.widgets import Input, Static

from lineopt_core.documents.statement import AnyStatement
from lineopt_core.errors import InputError
from lineopt_core.inputs.problem import read_params
from lineopt_core.inputs.settings import Option
from lineopt_core.text.messages import Message, Text
from lineopt_core.text.numerals import exact
from lineopt_core.text.terms import term
from lineopt_tui.widgets.choice import Choice

from .dialog import FORM_KEYS, Dialog, Result

_LONGEST_READING = 300
_LABELS = {
    "function": Message("function"),
    "from": Message("from"),
    "goal": Message("goal"),
    "constants": Message("constants"),
}
_GOALS = {"minimum": Message("minimum"), "maximum": Message("maximum")}


class Form(Dialog[Result]):
    BINDINGS: ClassVar[list[BindingType]] = FORM_KEYS

    def __init__(self, method: Text, maximize: bool) -> None:
        title = Message("Problem for {method}", method=method)
        super().__init__(title, Message("↑↓ field · ←→ choose · Enter apply · Esc close"))
        self.fields: dict[str, Input | Choice] = {}  # with no "function" for the user's own: only a flag may name code
        self.goal = Choice(_GOALS, "maximum" if maximize else None)

    def reading(self) -> tuple[Result, AnyStatement]:
        """Of the fields as they stand. It may raise InputError."""
        raise NotImplementedError

    def add_options(self, options: Mapping[str, Option], given: Mapping[str, Any]) -> None:
        for name, option in options.items():
            value = given.get(name)
            text = "" if value is None or option.choices else exact(value)
            self.fields[name] = (
                Choice({word: term(word) for word in option.choices}, value)
                if option.choices
                else self.entry(name, text, option.meaning)
            )

    def add_constants(self, constants: Mapping[str, float]) -> None:
        text = "; ".join(f"{name} = {exact(value)}" for name, value in constants.items())
        self.fields["constants"] = self.entry("constants", text, Message("such as a = 2; k = pi/3"))

    def typed(self, name: str) -> str | None:
        return (self.fields[name].value.strip() or None) if name in self.fields else None

    def constants(self) -> dict[str, str]:
        return read_params(pair for pair in (self.typed("constants") or "").split(";") if pair.strip())

    def chosen(self, names: Iterable[str]) -> dict[str, Any]:
        """A choice that stands at its default counts as not given."""
        fields = {name: self.fields[name] for name in names}
        at_default = {name for name, one in fields.items() if isinstance(one, Choice) and one.value == one.words[0]}
        return {name: self.typed(name) for name in fields if name not in at_default}

    def body(self) -> ComposeResult:
        fields = [self.field(_LABELS.get(name, term(name.replace("_", "-"))), one) for name, one in self.fields.items()]
        above = int("function" in self.fields)
        yield from (*fields[:above], Static(id="message"), *fields[above:])

    def on_mount(self) -> None:
        self.set_focus(next(iter(self.fields.values())))
        self._read()

    @on(Input.Changed)
    @on(Choice.Changed)
    def _read(self) -> Result | None:
        try:
            result, statement = self.reading()
        except InputError as error:
            self.tell(str(error), is_error=True)
            return None
        reading = statement.definition[:_LONGEST_READING] + "…" * (len(statement.definition) > _LONGEST_READING)
        self.tell(Message("Read as  {reading}  {domain}", reading=reading, domain=statement.domain))
        return result

    def action_submit(self) -> None:
        if result := self._read():
            self.finish(result)
        else:
            self.app.bell()
