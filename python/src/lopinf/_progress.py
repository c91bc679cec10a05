"""Shows the program's progress and notes."""

from __future__ import annotations

import sys
import time

# A log stays short, as with the command: quick work never shows, and slow work gets a line now and then.
_FIRST_LOG_SECONDS = 2
_LOG_INTERVAL_SECONDS = 10


class Progress:
    """One line that is redrawn in a terminal or a notebook. In a log, it is a new line now and then."""

    def __init__(self, shown: bool) -> None:
        # A notebook paints standard error as a failure.
        in_notebook = type(sys.stdout).__module__.startswith("ipykernel.")
        stream = sys.stdout if in_notebook else sys.stderr
        self._stream = stream if shown else None
        self._redraws = self._stream is not None and (in_notebook or self._stream.isatty())
        self._drawn = ""
        self._next_log = time.monotonic() + _FIRST_LOG_SECONDS

    def show(self, status: str) -> None:
        if self._redraws:
            if status != self._drawn:
                self._write("\r" + status.ljust(len(self._drawn)))
            self._drawn = status
        elif time.monotonic() >= self._next_log:
            self._write(status + "\n")
            self._next_log = time.monotonic() + _LOG_INTERVAL_SECONDS

    def note(self, message: str) -> None:
        self.clear()
        self._write(message + "\n")

    def clear(self) -> None:
        if self._drawn:
            self._write("\r" + " " * len(self._drawn) + "\r")
        self._drawn = ""

    def _write(self, text: str) -> None:
        if self._stream is not None:
            self._stream.write(text)
            self._stream.flush()
