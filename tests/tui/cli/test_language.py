import re

import pytest

from lineopt_tui.cli.commands import COMMANDS
from lineopt_tui.cli.language import language_of

RUN = ("run", "x^2 sin x", -15, -5)
ENGLISH = re.compile(r"(?<![-\w])(the|of|and|is|with|from|iterations?|evaluations?)(?![-\w])", re.I)


@pytest.mark.parametrize(
    ("words", "variables", "is_a_terminal", "code"),
    [
        ([], {"LANG": "ru_RU.UTF-8"}, True, "ru"),
        ([], {"LANG": "ru_RU.UTF-8"}, False, "en"),
        ([], {"LANG": "ru_RU.KOI8-R"}, True, "en"),
        ([], {"LANG": "ru_RU.UTF-8", "LC_MESSAGES": "de_DE.UTF-8"}, True, "en"),
        (["--ascii"], {"LANG": "ru_RU.UTF-8"}, True, "en"),
        ([], {"LINEOPT_LANG": "ru"}, False, "ru"),
        (["--lang=en"], {"LINEOPT_LANG": "ru"}, False, "en"),
        (["--", "--lang", "ru"], {}, False, "en"),
    ],
)
def test_the_choice(monkeypatch, words, variables, is_a_terminal, code):
    for name in ("LC_ALL", "LC_CTYPE", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr("sys.stdout.isatty", lambda: is_a_terminal)
    assert language_of(words) == code


def test_a_person_reads_russian_and_a_script_the_same_as_ever(lineopt):
    assert "Метод золотого сечения" in lineopt("--lang", "ru", *RUN).out
    assert "Golden section" in lineopt(*RUN).out
    assert lineopt(*RUN, "--format", "csv", "--lang", "ru").out == lineopt(*RUN, "--format", "csv").out
    record = lineopt(*RUN, "--format", "json", "--lang", "ru").json
    assert (record["status"], record["warnings"][0]["code"], record["steps"][1]["kind"]) == (
        "converged",
        "local-only",
        "golden",
    )


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_the_help_is_in_russian(lineopt, command):
    assert not ENGLISH.search(lineopt(*command, "-h", "--lang", "ru").out)


def test_an_unknown_language_is_refused(lineopt):
    assert "Choose from: en, ru" in lineopt(*RUN, "--lang", "fr").err


def test_a_missing_file_is_reported_in_russian(lineopt, tmp_path):
    assert "нет такого файла" in lineopt("check", tmp_path / "none.csv", "x^2", "--lang", "ru").err


def test_a_descent_is_titled_in_russian(lineopt):
    run = ("run", "x^2 + 9y^2", "--from", "9,1", "--iterations", 1, "--lang", "ru")
    assert "Наискорейший спуск с поиском golden" in lineopt(*run).out
