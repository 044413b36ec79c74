"""Writing the user's files: whole or not at all, and never over one unasked."""

import os
import shutil
import stat
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from lineopt_core.errors import InputError
from lineopt_core.text.messages import Message


class Exists(InputError):
    """The write needs leave to overwrite."""


def path_of(text: str) -> Path:
    if not text.strip() or "\0" in text:
        raise InputError(Message("The file needs a name."))
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path.expanduser raises on a name such as ~draft.csv)


def free_name(stem: str, ending: str) -> str:
    names = (f"{stem}{f'-{number}' if number > 1 else ''}{ending}" for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def save(files: Mapping[Path, bytes], overwrite: bool) -> None:
    """All are written beside their places first, so a full disk spoils none of what is there."""
    drafts: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            if _is_stream(path):
                path.write_bytes(data)
                continue
            refuse_existing(path, overwrite)
            target = Path(os.path.realpath(path))  # a link keeps pointing at the file
            drafts[target] = draft = target.with_name(f".lineopt-{os.urandom(6).hex()}.tmp")
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            _publish(draft, path, overwrite)
    except OSError as error:
        raise failure(path, error) from error
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def refuse_existing(path: Path, overwrite: bool) -> None:
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where there is no permission)
        raise InputError(Message("{path} is a folder. Give the name of a file.", path=path))
    if os.path.lexists(path) and not overwrite and not _is_stream(path):
        raise Exists(Message("{path} exists already.", path=path))


def failure(path: Path, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError(Message("Cannot write {path}: there is no folder {folder}.", path=path, folder=path.parent))
    return InputError(Message("Cannot write {path}: {cause}.", path=path, cause=error.strerror or error))


def _is_stream(path: Path) -> bool:
    """Such as /dev/stdout, which must be written to and not replaced."""
    try:
        return stat.S_IFMT(path.stat().st_mode) in (stat.S_IFCHR, stat.S_IFIFO)
    except OSError:
        return False


def _publish(draft: Path, path: Path, overwrite: bool) -> None:
    if overwrite and path.exists():
        if not os.access(path, os.W_OK):
            raise InputError(Message("Cannot write {path}: it is read-only.", path=path))
        shutil.copymode(path, draft)
    elif not overwrite:
        with suppress(OSError):  # some file systems have no links
            return os.link(draft, path)  # unlike a rename, this fails if the name has been taken meanwhile
        refuse_existing(path, overwrite)
    draft.replace(path)
    return None
