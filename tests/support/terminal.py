"""A program on a real pty, and the screen that it draws there."""

import os
import re
import select
import struct
import subprocess
import sys
import time

import pyte
import pytest

fcntl, termios = pytest.importorskip("fcntl"), pytest.importorskip("termios")

LINEOPT = [sys.executable, "-m", "lineopt_tui"]
RIGHT, END = "\x1b[C", "\x1b[F"


class Terminal:
    def __init__(self, command, **environment):
        self.screen, self.received = pyte.Screen(80, 24), b""
        self._stream = pyte.ByteStream(self.screen)
        self.fd, child = os.openpty()
        self.resize(80, 24)
        self.modes = termios.tcgetattr(self.fd)
        self.started = time.perf_counter()
        self.process = subprocess.Popen(
            command,
            stdin=child,
            stdout=child,
            stderr=child,
            env={"TERM": "xterm-256color", "LANG": "C.UTF-8"} | environment,
            start_new_session=True,
        )
        os.close(child)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.fd)

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def listen(self, seconds):
        """Whether anything came."""
        try:
            data = os.read(self.fd, 1 << 16) if select.select([self.fd], [], [], seconds)[0] else b""
        except OSError:  # the program has ended
            return False
        self.received += data
        self._stream.feed(data)
        return bool(data)

    def drain(self, quiet=0.2):
        while self.listen(quiet):
            pass

    def type(self, keys, then):
        """Returns the seconds until the screen matched `then`."""
        start = time.perf_counter()
        os.write(self.fd, keys.encode() if isinstance(keys, str) else keys)
        while not re.search(then, self.text):
            assert time.perf_counter() - start < 60, f"{then!r} never came:\n{self.text}"
            self.listen(0.1)
        return time.perf_counter() - start

    def status(self):
        while self.process.poll() is None:
            assert time.perf_counter() - self.started < 120, f"it never ended:\n{self.text}"
            self.listen(0.1)
        self.drain(0)
        return self.process.returncode
