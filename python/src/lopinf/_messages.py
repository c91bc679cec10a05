"""Sorts what the program writes to standard error."""

from __future__ import annotations

import re

from ._options import reworded
from ._progress import Progress

_STATUS = re.compile(r".* \d+:\d\d (so far|left)")

# These speak of the command line, or of the files that carry arrays to the program.
_IRRELEVANT = re.compile(r"Usage: lopinf .*|See 'lopinf .*|[^/\\]*: the data is 'values', and the time is 'time'\.")


class Messages:
    """The notes, warnings and error of one run. Progress and notes are shown as they come."""

    def __init__(self, progress: Progress) -> None:
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.error: list[str] = []
        self._progress = progress
        self._unfinished = b""

    def take(self, written: bytes) -> None:
        *lines, self._unfinished = re.split(rb"[\r\n]", self._unfinished + written)
        for line in lines:
            self._sort(line.decode("utf-8", errors="replace").rstrip())

    def _sort(self, line: str) -> None:
        if not line or _IRRELEVANT.fullmatch(line):
            return
        if _STATUS.fullmatch(line):
            self._progress.show(line)
        elif self.error or line.startswith("error: "):
            self.error.append(reworded(line.removeprefix("error: ")))
        elif line.startswith("warning: "):
            self.warnings.append(reworded(line.removeprefix("warning: ")))
        else:
            self.notes.append(reworded(line))
            self._progress.note(self.notes[-1])
