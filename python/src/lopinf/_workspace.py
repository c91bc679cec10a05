"""Runs the program in a temporary folder."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from ._errors import InputError, ProgramError, RunError, warn
from ._files import absolute, write_atomically
from ._messages import Messages
from ._options import reworded
from ._program import cannot_start, find_program
from ._progress import Progress, progress_here
from ._types import FilePath, Json

_RUN_FAILED = 1
_BAD_INPUT = 2

# Progress and Ctrl-C are noticed this often, which feels immediate.
_POLL_SECONDS = 0.1

# Without the second, a .NET program that is killed leaves its debugger's pipes in the temporary directory.
_ENVIRONMENT = {"LOPINF_PROGRESS": "live", "DOTNET_EnableDiagnostics": "0"}

# These may hold paths that are relative to the user's folder, which is not the program's.
_PATH_VARIABLES = ("CC", "LOPINF_LIBTORCH")

# On Windows, a program that is started from a window would get a console window of its own.
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


@dataclass(frozen=True)
class Outcome:
    summary: Json
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Workspace:
    """The program's working directory. Its files are named after Python's arguments, so messages and reports name those."""

    folder: Path
    progress: bool

    def run(self, *arguments: str, aside: bool = False) -> Outcome:
        """Gives what the command prints with --json. Its warnings become Python's, and its error an exception.

        A run `aside` is a look at a file, whose notes and warnings the main run will repeat.
        """
        program = find_program()
        progress = progress_here() if self.progress and not aside else Progress()
        messages = Messages(progress)
        try:
            status = self._wait_for([program, *arguments, "--json"], messages)
        finally:
            progress.clear()
        summary = self._summary()
        for warning in [] if aside else messages.warnings:
            warn(_with_reason(warning, summary))

        error = "\n".join(messages.error)
        if summary is not None and status in (0, _RUN_FAILED):
            # A validation has results although the model diverged on some record.
            if error:
                warn(error)
            return Outcome(summary, tuple(messages.notes))
        if error:
            raise InputError(error) if status == _BAD_INPUT else RunError(error)
        raise _unexplained(program, status, messages.notes)

    def deliver(self, name: str, destination: FilePath | None) -> list[Path]:
        """Copies the files of one of its folders to the user's, if there is one."""
        if destination is None:
            return []
        files = {absolute(destination) / path.name: path.read_bytes() for path in sorted((self.folder / name).glob("*"))}
        write_atomically(files)
        return list(files)

    def _wait_for(self, command: list[str], messages: Messages) -> int:
        # Files cannot fill up as pipes do, and reading them never blocks Ctrl-C.
        log = self.folder / "stderr"
        with open(self.folder / "stdout", "wb") as output, open(log, "wb") as errors, open(log, "rb") as written:
            try:
                process = subprocess.Popen(
                    command,
                    cwd=self.folder,
                    env=_environment(),
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=errors,
                    creationflags=_NO_WINDOW,
                )
            except OSError as failure:
                raise cannot_start(command[0], failure) from None
            try:
                while process.returncode is None:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(_POLL_SECONDS)
                    messages.take(written.read())
            finally:
                process.kill()
                process.wait()
        messages.take(b"\n")
        return process.returncode

    def _summary(self) -> Json | None:
        try:
            printed = json.loads((self.folder / "stdout").read_bytes())
        except ValueError:
            return None
        return printed if isinstance(printed, dict) else None


@contextmanager
def workspace(progress: bool) -> Iterator[Workspace]:
    with tempfile.TemporaryDirectory(prefix="lopinf-") as folder:
        yield Workspace(Path(folder), progress)


def _environment() -> dict[str, str]:
    paths = {name: os.path.abspath(os.environ[name]) for name in _PATH_VARIABLES if os.path.exists(os.environ.get(name, ""))}
    return {**os.environ, **_ENVIRONMENT, **paths}


def _with_reason(warning: str, summary: Json | None) -> str:
    """The command gives the reason for a poor verdict among its results, which a script does not print."""
    reason = summary.get("reason") if summary and warning.startswith("The verdict is poor") else None
    return f"{warning} {reworded(reason)}" if reason else warning


def _unexplained(program: str, status: int, said: list[str]) -> Exception:
    if status < 0:
        return RunError(f"The program was ended by signal {-status}. If memory ran out, take less with `until` or `channels`.")
    advice = f"{program} ended with status {status} and no result. Check that it is the lopinf program, and that it runs here."
    return ProgramError("\n".join([advice, *said]))
