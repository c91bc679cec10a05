"""Shows the program's progress and notes."""

from __future__ import annotations

import sys
import time
from importlib import import_module
from typing import Any, TextIO

# A log stays short, as with the command: quick work never shows, and slow work gets a line now and then.
_FIRST_LOG_SECONDS = 2
_LOG_INTERVAL_SECONDS = 10


class Progress:
    """Shows nothing."""

    def show(self, status: str) -> None:
        pass

    def note(self, message: str) -> None:
        pass

    def clear(self) -> None:
        pass


def progress_here() -> Progress:
    # Spyder's console runs a kernel, but cannot update an output.
    if "spyder_kernels" in sys.modules:
        return _InTerminal(sys.stdout)
    if type(sys.stdout).__module__.startswith("ipykernel."):
        return _InNotebook(sys.stdout)

    # A program with only windows has no standard error.
    if not sys.stderr:
        return Progress()
    return _InTerminal(sys.stderr) if sys.stderr.isatty() else _InLog(sys.stderr)


class _OnStream(Progress):
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._drawn = ""

    def note(self, message: str) -> None:
        self.clear()
        self._write(message + "\n")

    def _write(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()


class _InLog(_OnStream):
    def __init__(self, stream: TextIO) -> None:
        super().__init__(stream)
        self._next_line = time.monotonic() + _FIRST_LOG_SECONDS

    def show(self, status: str) -> None:
        if time.monotonic() >= self._next_line:
            self._write(status + "\n")
            self._next_line = time.monotonic() + _LOG_INTERVAL_SECONDS


class _InTerminal(_OnStream):
    def show(self, status: str) -> None:
        if status != self._drawn:
            self._write("\r" + status.ljust(len(self._drawn)))
        self._drawn = status

    def clear(self) -> None:
        if self._drawn:
            self._write("\r" + " " * len(self._drawn) + "\r")
        self._drawn = ""


class _InNotebook(_OnStream):
    """Updates one output. A notebook that is run as a batch would keep every line that is redrawn with a carriage return."""

    _output: Any = None

    def show(self, status: str) -> None:
        if status == self._drawn:
            return
        if self._output is None:
            self._output = import_module("IPython.display").display({"text/plain": status}, raw=True, display_id=True)
        else:
            self._output.update({"text/plain": status}, raw=True)
        self._drawn = status

    def clear(self) -> None:
        self.show("")
