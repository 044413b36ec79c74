"""Text to a function: its value, its derivatives and its printed form. No text is ever run as code."""

from .formula import Formula, interval, number, parse

__all__ = ["Formula", "interval", "number", "parse"]
