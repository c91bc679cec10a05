"""Finds or builds `lopinf`, and runs it."""

import os
import shlex
import subprocess
import sys
from functools import cache

from paths import ROOT

# Far beyond the longest fit, so that only a command that hangs meets it.
TIMEOUT_SECONDS = 3000
# The end of a failed command's output holds its cause, and what comes before is progress.
QUOTED_CHARACTERS = 300


class ProgramError(Exception):
    """The program could not be started, failed, or wrote something other than was asked for."""


@cache
def _command() -> list[str]:
    if given := os.environ.get("LOPINF"):
        return shlex.split(given)
    print("Building lopinf. Set LOPINF to use another build.", file=sys.stderr)
    build = ["dotnet", "build", "src/Client", "--configuration", "Release", "--verbosity", "quiet"]
    if subprocess.run(build, cwd=ROOT, stdout=sys.stderr).returncode:
        raise ProgramError("the build failed. Correct the errors above.")
    return [str(ROOT / "artifacts/bin/Client/release/lopinf")]


def attempt(*arguments: object, timeout: float | None = TIMEOUT_SECONDS) -> subprocess.CompletedProcess[str]:
    command = [*_command(), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", timeout=timeout)


def lopinf(*arguments: object, timeout: float | None = TIMEOUT_SECONDS) -> subprocess.CompletedProcess[str]:
    """Runs a command that must succeed."""
    done = attempt(*arguments, timeout=timeout)
    if done.returncode:
        cause = " ".join(done.stderr.split())[-QUOTED_CHARACTERS:]
        raise ProgramError(f"lopinf {arguments[0]} exited {done.returncode}: {cause}")
    return done


def version() -> str:
    """The release and the commit."""
    try:
        return lopinf("--version").stdout.strip()
    except OSError as error:
        raise ProgramError(f"{error}. Install the .NET SDK, or set LOPINF to the path of a built lopinf.") from error
