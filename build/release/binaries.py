"""Checks that a program's machine code is its platform's, and finds the oldest system that can load it."""

from pathlib import Path

from . import elf, macho, pe
from .common import PackagingError
from .platforms import NATIVE_BUILD, TORCH_BRIDGE, Platform

MAGIC_LENGTH = 4
WHEEL_PROCESSORS = {"x64": "x86_64", "arm64": "aarch64"}


def check(folder: Path, platform: Platform) -> None:
    faults = [f"{name} is missing" for name in platform.required_files() if not (folder / name).is_file()]
    for file in files_in(folder):
        if fault := fault_of(file, platform):
            faults.append(f"{file.relative_to(folder).as_posix()} {fault}")
    if faults:
        remedy = "Delete artifacts/ and try again. If that does not help, look for a package whose version changed."
        raise PackagingError(f"the program for {platform.name} is not right: {'; '.join(faults)}. {remedy}")


def fault_of(file: Path, platform: Platform) -> str | None:
    own = platforms_of(file)
    if own and own != [platform.name]:
        return f"is for {' and '.join(own)}"
    if magic_of(file) in macho.MAGICS and not macho.is_signed(file):
        return "has no valid signature"
    return None


def platforms_of(file: Path) -> list[str]:
    magic = magic_of(file)
    if magic == elf.MAGIC:
        return [f"linux-{elf.processor(file)}"]
    if magic in macho.MAGICS:
        return [f"osx-{processor}" for processor in macho.processors(file)]
    return pe.platforms(file) if magic.startswith(pe.MAGIC) else []


def wheel_tag(folder: Path, platform: Platform) -> str:
    if platform.is_windows:
        return "win_amd64"
    needed = [file for file in files_in(folder) if file.name not in dispensable(platform)]
    if platform.system == "osx":
        major, minor = max(macho.oldest_system(file) for file in needed if magic_of(file) in macho.MAGICS)
        # Since macOS 11, pip knows only whole versions.
        return f"macosx_{major + 1 if minor else major}_0_{platform.processor}"
    major, minor = max(elf.oldest_system(file) for file in needed if magic_of(file) == elf.MAGIC)
    return f"manylinux_{major}_{minor}_{WHEEL_PROCESSORS[platform.processor]}"


def dispensable(platform: Platform) -> list[str]:
    """The libraries that a system may be too old for.

    The usual build stands in for the native one, and Linux's own SQLite for ours. The bridge is for libtorch alone.
    """
    return [NATIVE_BUILD, "libe_sqlite3.so", platform.library(TORCH_BRIDGE)]


def is_executable(file: Path) -> bool:
    """Told from the content, since Windows keeps no such bit."""
    return magic_of(file) in (elf.MAGIC, *macho.MAGICS)


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def magic_of(file: Path) -> bytes:
    with file.open("rb") as stream:
        return stream.read(MAGIC_LENGTH)
