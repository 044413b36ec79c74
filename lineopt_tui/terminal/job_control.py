"""Ctrl+Z, `fg` and `bg`: the shell gets its terminal back, and the screen is drawn again afterwards.

Textual's own handlers stop this process alone, which hangs `make run`, and stop it even where no shell could continue
it. After a SIGSTOP they start a second reader of keys, and forget the terminal's first modes.
"""

import asyncio
import os
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from textual.app import App


def obey_job_control(app: App[Any]) -> None:
    if _has_job_control(app):
        loop = asyncio.get_running_loop()
        loop.add_signal_handler(signal.SIGTSTP, suspend, app)
        loop.add_signal_handler(signal.SIGCONT, _take_the_terminal_again, app)


def suspend(app: App[Any]) -> None:
    if _has_job_control(app):
        with app.suspend(), _default_signals():
            os.killpg(os.getpgrp(), signal.SIGTSTP)  # the whole job, as a terminal does; ignored if it has no shell
            _wait_for_the_foreground()


def _take_the_terminal_again(app: App[Any]) -> None:
    """SIGSTOP gives no notice, and meanwhile the shell has set its own modes and written over the screen."""
    with app.suspend(), _default_signals():
        _wait_for_the_foreground()


def _has_job_control(app: App[Any]) -> bool:
    return hasattr(signal, "SIGTSTP") and not app.is_headless


@contextmanager
def _default_signals() -> Iterator[None]:
    """So that the job really stops, and `kill %1` ends it while it is stopped."""
    with ExitStack() as handlers:
        for number in (signal.SIGTSTP, signal.SIGCONT, signal.SIGTERM, signal.SIGHUP):
            handlers.callback(signal.signal, number, signal.signal(number, signal.SIG_DFL))
        yield


def _wait_for_the_foreground() -> None:
    """After `bg`, the system stops a job that touches the terminal, until `fg`. Draining it changes nothing else."""
    import termios

    with suppress(termios.error):  # the terminal is gone
        termios.tcdrain(0)
