"""Writes packages whole or not at all, with the same permissions whatever system packs them."""

import hashlib
import stat
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from .binaries import files_in, is_executable

CHECKSUMS = "SHA256SUMS"
PACKAGE_SUFFIXES = (".tar.gz", ".zip", ".whl")

# A zip entry keeps a Unix mode in the upper half of its attributes, if it says that Unix made it.
ZIP_UNIX = 3
ZIP_MODE_SHIFT = 16


@contextmanager
def atomically(path: Path) -> Iterator[Path]:
    """Gives the place to write. It has the same name, which a wheel's writer reads."""
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=path.parent) as folder:
        partial = Path(folder, path.name)
        yield partial
        partial.replace(path)


def write_checksums(out: Path) -> None:
    """Of all packages in the folder, so that those of earlier runs stay listed. `sha256sum --check` reads it."""
    packages = sorted(path for path in out.iterdir() if path.name.endswith(PACKAGE_SUFFIXES))
    lines = [f"{hashlib.sha256(package.read_bytes()).hexdigest()}  {package.name}\n" for package in packages]
    with atomically(out / CHECKSUMS) as partial:
        partial.write_bytes("".join(lines).encode())


def mode_of(path: Path) -> int:
    return 0o755 if path.is_dir() or is_executable(path) else 0o644


def add_to_zip(archive: ZipFile, folder: Path, prefix: str) -> None:
    for file in files_in(folder):
        name = f"{prefix}/{file.relative_to(folder).as_posix()}"
        archive.writestr(zip_entry(name, mode_of(file)), file.read_bytes())


def zip_entry(name: str, mode: int = 0o644) -> ZipInfo:
    entry = ZipInfo(name, time.localtime()[:6])
    entry.compress_type = ZIP_DEFLATED
    entry.create_system = ZIP_UNIX
    entry.external_attr = (stat.S_IFREG | mode) << ZIP_MODE_SHIFT
    return entry
