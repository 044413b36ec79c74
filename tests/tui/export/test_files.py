import os
import stat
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
