"""Finds the lopinf program."""

from __future__ import annotations

import os
from pathlib import Path

from ._errors import ProgramError

NAME = "lopinf.exe" if os.name == "nt" else "lopinf"
IN_WHEEL = Path(__file__).parent / "program" / NAME

# What is called lopinf may be a launcher that leads back to this package. This variable lists those that were already started.
_STARTED = "LOPINF_STARTED"


def find_program() -> str:
    """The absolute path of the program that LOPINF names, or else of the wheel's, or else of the first on the path."""
    started = os.environ.get(_STARTED, "").split(os.pathsep)
    named = os.environ.get("LOPINF")
    if named:
        program = os.path.abspath(os.path.expanduser(named))
        if not _is_executable(program):
            raise ProgramError(f"LOPINF is '{named}', which is no executable file. Set it to the lopinf program, or unset it.")
        if program not in started:
            return program
    if IN_WHEEL.is_file():
        return os.path.abspath(IN_WHEEL)
    for folder in filter(None, os.get_exec_path()):
        program = os.path.abspath(os.path.join(folder, NAME))
        if _is_executable(program) and program not in started:
            return program
    raise ProgramError(
        "The lopinf program was not found: this package does not hold it, and it is not on the path. "
        "Install the wheel for your platform, or set the environment variable LOPINF to the program's file."
    )


def launcher_environment(program: str) -> dict[str, str]:
    """The environment in which to start the program, so that it is not found again if it proves to be a launcher."""
    started = os.pathsep.join(filter(None, [os.environ.get(_STARTED), program]))
    return {**os.environ, _STARTED: started}


def cannot_start(program: str, failure: OSError) -> ProgramError:
    return ProgramError(
        f"{program} cannot be started: {failure.strerror}. "
        "Install the wheel for your platform, or set the environment variable LOPINF to a program that runs here."
    )


def _is_executable(path: str) -> bool:
    return os.path.isfile(path) and os.access(path, os.X_OK)
