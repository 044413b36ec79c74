"""What release 1.0.0 printed, a later version prints too.

It may add keys and trailing columns, and reword its messages. The stored formulas use only + - * / sqrt and abs, which
IEEE 754 rounds alike everywhere, so a method's numbers must agree to the last bit.
"""

import csv
import io
import json
import shlex
from pathlib import Path

import pytest

STORED = Path(__file__).with_name("1.0.0")
COMMANDS = {
    name: (int(status), arguments)
    for line in (STORED / "commands.txt").read_text("utf-8").splitlines()
    if not line.startswith("#")
    for name, status, *arguments in [shlex.split(line)]
}
CORRECTED = {"bracket.json": {"warnings": []}}  # it was called inaccurate, though it promises no ε
PROSE = ("message", "convention")
CUTTING = ("dichotomy", "halving", "golden", "fibonacci", "bisection")


@pytest.fixture(autouse=True)
def among_the_stored_files(in_a_folder_of_its_own, monkeypatch):
    monkeypatch.chdir(STORED)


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
def test_a_command_prints_what_it_did(lineopt, name):
    status, arguments = COMMANDS[name]
    loose = {"rows", "minima", "maxima", "inflections", "undefined"} if arguments[0] == "analyze" else {"error"}
    now = lineopt(*arguments)
    assert now.status == status
    stored = read(Path(name).read_bytes().decode(), name) | CORRECTED.get(name, {})
    assert_kept(stored, read(now.out, name), loose)


@pytest.mark.parametrize(
    "name",
    [
        *(f"{method}.{ending}" for method in CUTTING for ending in ("csv", "tsv", "json")),
        *("golden-comma.csv", "golden-maximize.csv", "dichotomy-options.json", "fibonacci-evaluations.json"),
    ],
)
def test_a_stored_table_is_called_right(lineopt, name):
    arguments = COMMANDS[name][1]
    goal = ["--maximize"] if "--maximize" in arguments else []
    checked = lineopt("check", name, *arguments[1:4], *goal, "--format", "json")
    assert (checked.status, checked.json["ok"], checked.json["faults"]) == (0, True, [])
    assert checked.json["method"] == Path(name).stem.partition("-")[0]


def test_every_stored_file_has_its_command():
    others = {".gitattributes", "commands.txt", "wrong-side.txt"}
    assert {file.name for file in STORED.iterdir()} - others == set(COMMANDS)
