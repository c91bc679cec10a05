"""Where the checkout, the public data and temporary files are, and how a file is replaced."""

import os
import tempfile
from functools import cache
from pathlib import Path

from figures import Skipped

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"


def shared(relative: str) -> Path:
    """A file or folder of the public data. The case that asks is skipped if there is no such data."""
    folder = os.environ.get("LOPINF_SHARED")
    if not folder:
        raise Skipped(f"it needs {relative}. Set LOPINF_SHARED to the folder of the public data.")
    path = Path(folder) / relative
    if not path.exists():
        raise FileNotFoundError(f"{path} is missing. LOPINF_SHARED must name the folder with datasets/ and formats/.")
    return path


def dataset(relative: str) -> Path:
    return shared(f"datasets/{relative}")


@cache
def _scratch_root() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="lopinf-accuracy-")


def scratch(name: str) -> Path:
    """An unused path in a folder of its own, which is deleted when the run ends."""
    return Path(tempfile.mkdtemp(dir=_scratch_root().name)) / name


def write_atomically(path: Path, text: str) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_text(text, encoding="utf-8", newline="\n")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
