"""The user's files."""

from __future__ import annotations

import os
import uuid
from pathlib import Path
from typing import Mapping

from ._errors import InputError
from ._types import FilePath


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def absolute(path: FilePath) -> Path:
    """The program runs in another folder, and would take a leading dash for an option."""
    return Path(os.path.expanduser(path)).absolute()


def write_atomically(files: Mapping[Path, bytes]) -> None:
    """Writes under temporary names and renames once all are complete, so that a failure leaves earlier files as they were."""
    drafts = {path: path.with_name(f".{uuid.uuid4().hex}.tmp") for path in files}
    for path in files:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except (FileExistsError, NotADirectoryError):
            raise InputError(f"{path.parent}: a file stands where this folder should be. Choose another path.") from None
    try:
        for path, content in files.items():
            with open(drafts[path], "xb") as draft:
                draft.write(content)
                draft.flush()
                os.fsync(draft.fileno())
        for path in files:
            os.replace(drafts[path], path)
    finally:
        for unfinished in drafts.values():
            unfinished.unlink(missing_ok=True)
