"""Rows as the text of a file: headers, the order of the columns, and separators."""

import csv
import io
import re
from dataclasses import dataclass
from random import Random

from .layouts import Row
from .rounding import Rounding

HEADERS = {
    "English": {
        "k": ["k", "i", "iter", "Iteration", "number of iterations", "step"],
        "a b": ["a b", "a_k b_k", "left right", "lower upper"],
        "u": ["u", "x_new", "x*"],
        "count": ["evals", "calls", "function evaluations"],
        "midpoint": ["mid", "midpoint", "(a+b)/2"],
        "best": ["best", "x_best"],
        "length": ["length", "b-a", "L", "width"],
        "ratio": ["ratio", "L_k/L_k-1"],
        "inverse": ["ratio", "L_k-1/L_k"],
        "log": ["log ratio", "ln(ratio)"],
    },
    "Russian": {
        "k": ["№", "Итерация", "Номер итерации", "k"],
        "a b": ["a b", "а b", "Левая Правая", "Начало Конец"],
        "x1 x2 x3": ["x1 x2 x3", "х1 х2 х3"],
        "u": ["u", "x_нов"],
        "count": ["Вызовы", "Число вычислений"],
        "midpoint": ["Середина"],
        "best": ["Лучшая точка"],
        "length": ["Длина", "Длина интервала"],
        "ratio": ["Отношение", "Отношение длин"],
        "inverse": ["Отношение", "Во сколько раз"],
        "log": ["Логарифм отношения"],
    },
    "odd": {
        "k": ["n", "j", "#"],
        "a b": ["l r", "lo hi", "α β", "xl xu", "A B"],
        "x1 x2 x3": ["c d e", "λ μ ν", "y z t", "p q s"],
        "u": ["m", "ξ"],
        "count": ["N", "nf"],
        "midpoint": ["xc"],
        "best": ["xo"],
        "length": ["Δ", "h", "D"],
        "ratio": ["ρ", "K"],
        "inverse": ["τ", "K"],
        "log": ["lnK"],
    },
}
SEPARATORS = {"CSV": ",", "semicolons": ";", "tabs": "\t"}


@dataclass(frozen=True)
class Style:
    headers: str
    form: str
    seed: float

    def __str__(self) -> str:
        return f"{self.form}, {self.headers} headers"

    @property
    def first_line(self) -> int:
        return 1 if self.headers == "no" else 3 if self.form == "Markdown" else 2


def style(random: Random) -> Style:
    form = random.choice(["CSV", "CSV", "semicolons", "tabs", "spaces", "Markdown"])
    headers = random.choice(["English", "English", "Russian", "odd"] + ["no"] * (form != "Markdown"))
    return Style(headers, form, random.random())


def titles(names: list[str], language: str, random: Random) -> list[str]:
    words = {}
    for group, options in HEADERS[language].items():
        title = random.choice(options)
        words |= zip(group.split(), title.split() if " " in group else [title], strict=True)
    f = random.choice(["f", "F", "φ"] if language == "odd" else ["f"])
    functions = {"f": f, "df": f + "'", "d2f": f + "''"}
    calls = {name: re.fullmatch(r"(\w+)\((\w+)\)", name) for name in names}
    return [
        f"{functions[call[1]]}({words.get(call[2], call[2])})" if call else words.get(name, name)
        for name, call in calls.items()
    ]


def ordered(names: list[str], random: Random) -> list[str]:
    order = random.choice(["as worked", "as worked", "values by their points", "left to right", "ends last"])
    point = {name: name.partition("(")[2][:-1] or name for name in names}
    if order == "values by their points":
        return sorted(names, key=lambda name: names.index(point[name]))
    if order == "left to right":
        front = [name for name in ("k", "a", "x1", "xm", "x2", "x3", "x", "w", "v", "u", "b") if name in names]
        return front + [name for name in names if name not in front]
    if order == "ends last":
        return sorted(names, key=lambda name: point[name] in ("a", "b", "length", "ratio", "inverse", "log"))
    return sorted(names, key=lambda name: name in ("midpoint", "length", "ratio", "inverse", "log"))


def text(rows: list[Row], rounding: Rounding, style: Style) -> str:
    random = Random(style.seed)
    names = ordered(list(rows[0].cells), random)
    blank = "-" if style.form == "spaces" else random.choice(["", "-"])

    def printed(number):
        digits = blank if number is None else str(number) if isinstance(number, int) else rounding.printed(number)
        return digits.replace(".", ",") if style.form == "semicolons" else digits

    table = [[printed(row.cells[name].number) for name in names] for row in rows]
    if style.headers != "no":
        table.insert(0, titles(names, style.headers, random))
    if style.form == "Markdown":
        table.insert(1, ["---"] * len(names))
        return "".join(f"| {' | '.join(line)} |\n" for line in table)
    if style.form == "spaces":
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return "".join("  ".join(map(str.rjust, line, widths)) + "\n" for line in table)
    file = io.StringIO()
    csv.writer(file, delimiter=SEPARATORS[style.form], lineterminator="\n").writerows(table)
    return file.getvalue()
