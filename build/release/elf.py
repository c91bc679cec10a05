"""Reads the executables and libraries of Linux."""

import re
from pathlib import Path

from elftools.elf.elffile import ELFFile

MAGIC = b"\x7fELF"
PROCESSORS = {"EM_X86_64": "x64", "EM_AARCH64": "arm64"}


def processor(file: Path) -> str:
    with file.open("rb") as stream:
        return PROCESSORS.get(ELFFile(stream)["e_machine"], "other")


def oldest_system(file: Path) -> tuple[int, int]:
    """The major and minor version of glibc: the newest among those of the symbols that the file takes from it."""
    with file.open("rb") as stream:
        libraries = ELFFile(stream).get_section_by_name(".gnu.version_r").iter_versions()
        names = [version.name for _, versions in libraries for version in versions]
    return max((int(major), int(minor)) for major, minor in re.findall(r"\bGLIBC_(\d+)\.(\d+)", " ".join(names)))
