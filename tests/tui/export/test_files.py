import errno
import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from lineopt_core import InputError
from lineopt_tui.export.files import free_name, save

RUN = ("run", "x^2", -1, 2, "--eps", 1, "--format", "csv")
HEADER = "k,a,b,"
posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and pipes")


@pytest.fixture
def old():
    Path("old.csv").write_text("mine")
    return Path("old.csv")


@posix
def test_a_link_is_written_through_and_stays_a_link(lineopt, old):
    Path("link.csv").symlink_to(old)
    assert lineopt(*RUN, "-o", "link.csv", "--force").status == 0
    assert Path("link.csv").is_symlink()
    assert old.read_text().startswith(HEADER)


@posix
def test_a_link_to_nothing_is_not_followed_unasked(lineopt):
    Path("link.csv").symlink_to("absent.csv")
    status, _, err = lineopt(*RUN, "-o", "link.csv")
    assert (status, "--force" in err, Path("absent.csv").exists()) == (2, True, False)


@posix
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode(lineopt, old, mode):
    old.chmod(mode)
    assert lineopt(*RUN, "-o", old, "--force").status == 0
    assert stat.S_IMODE(old.stat().st_mode) == mode


@posix
def test_a_read_only_file_is_not_replaced_even_by_force(lineopt, old, monkeypatch):
    old.chmod(0o444)
    if os.geteuid() == 0:  # root may write anything, so answer as for any other owner
        monkeypatch.setattr("os.access", lambda path, _: bool(Path(path).stat().st_mode & stat.S_IWUSR))
    status, _, err = lineopt(*RUN, "-o", old, "--force")
    assert (status, "read-only" in err) == (2, True)
    assert [file.read_text() for file in Path().iterdir()] == ["mine"]


@posix
@pytest.mark.parametrize("force", [(), ("--force",)])
def test_a_pipe_is_written_to_and_not_replaced(lineopt, force):
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        assert lineopt(*RUN, "-o", "pipe", *force).status == 0
        assert reader.read().decode() == lineopt(*RUN).out
    assert Path("pipe").is_fifo()


@posix
def test_a_tilde_is_the_home_folder(lineopt, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert lineopt(*RUN, "-o", "~/out.csv").status == 0
    assert (tmp_path / "out.csv").read_text().startswith(HEADER)


def test_a_file_that_appears_during_the_write_is_not_replaced(monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: Path("out.csv").write_text("theirs"))
    with pytest.raises(InputError, match="exists"):
        save({Path("out.csv"): b"ours"}, overwrite=False)
    assert [file.read_text() for file in Path().iterdir()] == ["theirs"]


def test_a_suggested_name_is_free(old):
    assert [free_name(stem, ".csv") for stem in ("new", "old")] == ["new.csv", "old-2.csv"]


def refusing(number):
    def refuse(*_, **__):
        raise OSError(number, os.strerror(number))

    return refuse


def contents():
    return {file.name: file.read_text() for file in Path().iterdir()}


@posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_a_log_behind_standard_output_is_added_to(lineopt, old, name):
    Path("link").symlink_to("/dev/stdout")
    with old.open("a") as log:
        command = [sys.executable, "-m", "lineopt_tui", *map(str, RUN), "-o", name, "--force"]
        subprocess.run(command, stdout=log, check=True)
    assert old.read_bytes().decode() == "mine" + lineopt(*RUN).out


@pytest.mark.parametrize("name", ["new/", "new/.", "old.csv/"])
def test_the_name_of_a_folder_makes_no_file(lineopt, old, name):
    status, _, err = lineopt(*RUN, "-o", name, "--force")
    assert (status, "folder" in err, contents()) == (2, True, {"old.csv": "mine"})


def test_a_file_system_with_no_fsync_modes_or_links(old, monkeypatch):
    for name, number in {"fsync": errno.EINVAL, "chmod": errno.EPERM, "link": errno.EPERM}.items():
        monkeypatch.setattr(os, name, refusing(number))
    save({old: b"1", Path("new"): b"2"}, overwrite=True)
    save({Path("newer"): b"3"}, overwrite=False)
    assert contents() == {"old.csv": "1", "new": "2", "newer": "3"}


def test_one_read_only_file_keeps_all_the_others(old, monkeypatch):
    Path("locked").write_text("theirs")
    monkeypatch.setattr("os.access", lambda path, _: Path(path).name != "locked")
    with pytest.raises(InputError, match="locked: it is read-only"):
        save({old: b"1", Path("locked"): b"2"}, overwrite=True)
    assert contents() == {"old.csv": "mine", "locked": "theirs"}


@pytest.mark.parametrize("link", [os.link, refusing(errno.EPERM)])
def test_a_file_that_another_program_holds_undoes_the_others(old, monkeypatch, link):
    replace = Path.replace
    monkeypatch.setattr("os.link", link)
    monkeypatch.setattr(
        Path, "replace", lambda draft, to: (refusing(errno.EACCES) if to.name == "held" else replace)(draft, to)
    )
    with pytest.raises(InputError, match="held"):
        save({old: b"1", Path("new"): b"2", Path("held"): b"3"}, overwrite=True)
    assert contents() == {"old.csv": "mine"}


def test_ctrl_c_waits_for_a_write_that_has_begun(old, monkeypatch):
    replace = Path.replace

    def interrupted(draft, to):
        replace(draft, to)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Path, "replace", interrupted)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores the signal
    with pytest.raises(KeyboardInterrupt):
        save({old: b"1", Path("new"): b"2"}, overwrite=True)
    signal.signal(signal.SIGINT, usual)
    assert contents() == {"old.csv": "1", "new": "2"}
