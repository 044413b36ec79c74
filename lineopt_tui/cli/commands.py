"""The commands. Each is a module of its name, with a `parser` and a `main`."""

from lineopt_core.text.messages import Message

COMMANDS = {
    "run": Message("one run: its iteration table and answer"),
    "compare": Message("methods side by side, at one tolerance or many"),
    "analyze": Message("minima, maxima, inflections, unimodal stretches"),
    "report": Message("tables and figures for a written report"),
    "check": Message("audit an iteration table made elsewhere"),
    "methods": Message("list the methods"),
    "examples": Message("list the built-in problems"),
}
