"""Which editor a problem opens in. That of a descent is imported only when it is needed."""

from typing import Any

from lineopt_core.inputs.examples import ALL_EXAMPLES
from lineopt_core.search import Problem

from .editor import Editor
from .form import Draft, Form


def editor_for(problem: Any, settings: Any) -> Form[Any]:
    if isinstance(problem, Problem):
        return Editor(problem, settings)
    from .descent_editor import DescentEditor

    return DescentEditor(problem, settings)


def editor_of_a_draft(draft: Draft, problem: Any, settings: Any) -> Form[Any]:
    """The rest comes from the problem on the screen. For the other kind, a plain example has the usual settings."""
    if draft.has_several != isinstance(problem, Problem):
        return editor_for(problem, settings).filled(draft)
    usual = ALL_EXAMPLES["bowl" if draft.has_several else "square"]
    return editor_for(*usual.read()).filled(draft, without=("A", "B", "from"))
