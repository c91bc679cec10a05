"""The repository, and the failures of its tools."""

import subprocess
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]


class PackagingError(Exception):
    """Its message gives the cause and the remedy."""


def run(command: list[str], remedy: str, folder: Path = REPOSITORY) -> str:
    """Returns what the command printed."""
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    except FileNotFoundError:
        raise PackagingError(f"{command[0]} is not on the path. {remedy}") from None
    if done.returncode != 0:
        raise PackagingError(f"this command failed: {' '.join(command)}\n{done.stdout}{done.stderr}{remedy}")
    return done.stdout
