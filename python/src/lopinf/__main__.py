"""`python -m lopinf ARGS` runs the program."""

from __future__ import annotations

import os
import signal
import subprocess
import sys

from ._errors import ProgramError
from ._program import cannot_start, find_program, launcher_environment


def main() -> int:
    """Runs the program with this process's arguments, and ends with its status."""
    try:
        return _hand_over(find_program(), sys.argv[1:])
    except ProgramError as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 1


def _hand_over(program: str, arguments: list[str]) -> int:
    environment = launcher_environment(program)
    try:
        if os.name == "posix":
            os.execve(program, [program, *arguments], environment)

        # Windows cannot replace a process. Ctrl-C reaches the program too, which decides when to stop.
        signal.signal(signal.SIGINT, lambda number, frame: None)
        return subprocess.call([program, *arguments], env=environment)
    except OSError as failure:
        raise cannot_start(program, failure) from None


if __name__ == "__main__":
    sys.exit(main())
