"""What a release printed, a later version prints too.

It may add keys and trailing columns, and reword its messages. The stored formulas use only + - * / sqrt and abs, which
IEEE 754 rounds alike everywhere, so a method's numbers must agree to the last bit.
"""

import csv
import io
import json
import shlex
from pathlib import Path

import pytest

HERE = Path(__file__).parent
COMMANDS = {
    f"{listed.parent.name}/{name}": (int(status), arguments)
    for listed in sorted(HERE.glob("*/commands.txt"))
    for line in listed.read_text("utf-8").splitlines()
    if not line.startswith("#")
    for name, status, *arguments in [shlex.split(line)]
}
CORRECTED = {"1.0.0/bracket.json": {"warnings": []}}  # it was called inaccurate, though it promises no ε
PROSE = ("message", "convention")
CUTTING = ("dichotomy", "halving", "golden", "fibonacci", "bisection")


@pytest.fixture(autouse=True)
def among_the_first_release(in_a_folder_of_its_own, monkeypatch):
    monkeypatch.chdir(HERE / "1.0.0")


def read(text, name):
    if name.endswith(".json"):
        return json.loads(text, parse_constant=pytest.fail)
    assert text.count("\n") == text.count("\r\n")
    delimiter = "\t" if name.endswith(".tsv") else ";" if "--decimal-comma" in COMMANDS[name][1] else ","
    table = csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter)
    return {"header": dict(enumerate(table.fieldnames)), "rows": list(table)}


def is_number(value):
    return isinstance(value, float) or (isinstance(value, str) and value.lstrip("-")[:1].isdigit())


def assert_kept(old, new, loose, path=()):
    """`loose` names the keys whose numbers come from searching f, and so are held only to a tolerance."""
    assert type(new) is type(old), path
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), path
        for key in old:
            assert_kept(old[key], new[key], loose, (*path, key))
    elif isinstance(old, list):
        assert len(new) == len(old), path
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, loose, (*path, index))
    elif path[-1] in PROSE:
        assert new or not old, path
    elif loose.intersection(path) and is_number(old):
        assert float(new) == pytest.approx(float(old), abs=1e-7), path
    else:
        assert new == old, path


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_prints_what_it_did(lineopt, monkeypatch, name):
    monkeypatch.chdir((HERE / name).parent)
    status, arguments = COMMANDS[name]
    loose = {"rows", "minima", "maxima", "inflections", "undefined"} if arguments[0] == "analyze" else {"error"}
    now = lineopt(*arguments)
    assert now.status == status
    stored = read((HERE / name).read_bytes().decode(), name) | CORRECTED.get(name, {})
    assert_kept(stored, read(now.out, name), loose)


@pytest.mark.parametrize(
    "name",
    [
        *(f"{method}.{ending}" for method in CUTTING for ending in ("csv", "tsv", "json")),
        *("golden-comma.csv", "golden-maximize.csv", "dichotomy-options.json", "fibonacci-evaluations.json"),
    ],
)
def test_a_stored_table_is_called_right(lineopt, name):
    arguments = COMMANDS[f"1.0.0/{name}"][1]
    goal = ["--maximize"] if "--maximize" in arguments else []
    checked = lineopt("check", name, *arguments[1:4], *goal, "--format", "json")
    assert (checked.status, checked.json["ok"], checked.json["faults"]) == (0, True, [])
    assert checked.json["method"] == Path(name).stem.partition("-")[0]


def test_a_stored_workbook_is_called_right(lineopt):
    checked = lineopt("check", HERE / "1.1.0/golden.xlsx", "x*x/4 + 3/x - sqrt(x)", 0.5, 5, "--format", "json").json
    assert (checked["verdict"], checked["method"]) == ("right", "golden")


def test_every_stored_file_has_its_command():
    inputs = {".gitattributes", "commands.txt", "wrong-side.txt", "class.txt", "golden.xlsx"}
    stored = {file.relative_to(HERE).as_posix() for file in HERE.glob("[0-9]*/*") if file.name not in inputs}
    assert stored == set(COMMANDS)
