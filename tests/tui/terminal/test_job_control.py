import os
import shlex
import shutil
import signal
import sys

import pytest

from tests.support.terminal import LINEOPT, RIGHT, Terminal, termios

pytestmark = pytest.mark.slow
CTRL_Z = "\x1a"
# Opening the pty by name makes it the controlling terminal, which job control needs.
OWNING = [sys.executable, "-c", "import os, sys; open(os.ttyname(0)); os.execv(sys.argv[1], sys.argv[1:])"]


@pytest.fixture
def shell():
    dash = shutil.which("dash") or pytest.skip("needs dash, which leaves the terminal's modes as a job left them")
    with Terminal([*OWNING, dash, "-i"], PS1="ready> ") as terminal:
        terminal.type("", "ready>")
        yield terminal


@pytest.mark.parametrize("wrapped", [False, True], ids=["alone", "as under make"])
def test_ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_back(shell, wrapped):
    command = shlex.join(LINEOPT)
    shell.type((shlex.join(["/bin/sh", "-c", f"{command}; true"]) if wrapped else command) + "\n", "step 0")
    shell.type("m", "piyavskii")
    shell.type(CTRL_Z, "Stopped")
    assert termios.tcgetattr(shell.fd) == shell.modes
    shell.screen.reset()
    shell.type("bg; /bin/sleep 0.5; jobs\n", "Stopped")
    assert termios.tcgetattr(shell.fd) == shell.modes
    shell.screen.reset()
    shell.type("fg\n", r"(?s)Method.*piyavskii")
    shell.type("brent\r" + RIGHT, r"(?s)step 1 .*Brent")
    shell.type("q", r"(?s)To reopen.*ready>")
    assert termios.tcgetattr(shell.fd) == shell.modes


def test_ctrl_z_does_not_freeze_a_program_that_has_no_shell():
    with Terminal([*OWNING, *LINEOPT]) as terminal:
        terminal.type("", "step 0")
        terminal.drain()
        terminal.screen.reset()
        terminal.type(CTRL_Z, "step 0")
        terminal.type(RIGHT, "step 1")


def test_after_a_stop_it_is_drawn_again_and_still_restores_the_terminal():
    with Terminal(LINEOPT) as terminal:
        terminal.type("", "step 0")
        terminal.drain()
        terminal.process.send_signal(signal.SIGSTOP)
        os.waitpid(terminal.process.pid, os.WUNTRACED)
        terminal.screen.reset()
        terminal.process.send_signal(signal.SIGCONT)
        terminal.type("", "step 0")
        terminal.type("q", "To reopen")
        assert terminal.status() == 0
        assert termios.tcgetattr(terminal.fd) == terminal.modes
