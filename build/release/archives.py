"""Writes a program as an archive with one top folder."""

import tarfile
from pathlib import Path
from zipfile import ZipFile

from .outputs import add_to_zip, atomically, mode_of
from .platforms import Platform

# As gzip's default. Python's is 9, which is much slower and saves little.
COMPRESSION_LEVEL = 6


def write(folder: Path, version: str, platform: Platform, out: Path) -> Path:
    top = f"lopinf-{version}-{platform.name}"
    path = out / (f"{top}.zip" if platform.is_windows else f"{top}.tar.gz")
    writer = write_zip if platform.is_windows else write_tar
    with atomically(path) as partial:
        writer(partial, folder, top)
    return path


def write_zip(path: Path, folder: Path, top: str) -> None:
    with ZipFile(path, "w") as archive:
        add_to_zip(archive, folder, top)


def write_tar(path: Path, folder: Path, top: str) -> None:
    def without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.mode = mode_of(folder / Path(entry.name).relative_to(top))
        entry.uid = entry.gid = 0
        entry.uname = entry.gname = ""
        return entry

    with tarfile.open(path, "w:gz", compresslevel=COMPRESSION_LEVEL) as archive:
        archive.add(folder, top, filter=without_owner)
