"""Reads the executables and libraries of macOS."""

import hashlib
import struct
from pathlib import Path
from typing import Any

from macholib import mach_o
from macholib.MachO import MachO

# Of 64-bit files, and of files for several processors.
MAGICS = (b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")
PROCESSORS = {0x01000007: "x64", 0x0100000C: "arm64"}

# A signature is a list of blobs, each with its own magic number. Its numbers are big-endian.
BLOB_LIST = struct.Struct(">8xI")
BLOB_ENTRY = struct.Struct(">4xI")
CODE_DIRECTORY_MAGIC = b"\xfa\xde\x0c\x02"
# Where the hashes begin, their number, the bytes that they cover, their size and kind, and log2 of a page's size.
CODE_DIRECTORY = struct.Struct(">16xI8xIIBBxB")
HASHES = {1: "sha1", 2: "sha256"}


def processors(file: Path) -> list[str]:
    return [processor_of(part) for part in MachO(str(file)).headers]


def keep_only(file: Path, processor: str) -> None:
    """Each part of a universal file is a whole file, with its own signature."""
    for part in MachO(str(file)).headers:
        if processor_of(part) == processor:
            file.write_bytes(file.read_bytes()[part.offset : part.offset + part.size])


def oldest_system(file: Path) -> tuple[int, int]:
    """The major and minor version of macOS."""
    _, major, minor, _ = commands(file, mach_o.LC_BUILD_VERSION)[0].minos.to_bytes(4, "big")
    return major, minor


def is_signed(file: Path) -> bool:
    """Whether it has a signature, even an ad-hoc one, that matches its pages. Apple Silicon runs nothing else."""
    content = file.read_bytes()
    directories = []
    for command in commands(file, mach_o.LC_CODE_SIGNATURE):
        signature = content[command.dataoff : command.dataoff + command.datasize]
        directories += [blob for blob in blobs(signature) if blob.startswith(CODE_DIRECTORY_MAGIC)]
    return bool(directories) and all(matches(directory, content) for directory in directories)


def blobs(signature: bytes) -> list[bytes]:
    (count,) = BLOB_LIST.unpack_from(signature)
    entries = signature[BLOB_LIST.size :][: count * BLOB_ENTRY.size]
    return [signature[start:] for (start,) in BLOB_ENTRY.iter_unpack(entries)]


def matches(directory: bytes, content: bytes) -> bool:
    first_hash, count, covered, hash_size, kind, page_bits = CODE_DIRECTORY.unpack_from(directory)
    page_size = 2**page_bits
    signed = content[:covered]
    pages = [signed[start : start + page_size] for start in range(0, covered, page_size)]
    hashes = b"".join(hashlib.new(HASHES[kind], page).digest() for page in pages)
    return hashes == directory[first_hash : first_hash + count * hash_size]


def processor_of(part: Any) -> str:
    return PROCESSORS.get(part.header.cputype, "other")


def commands(file: Path, kind: int) -> list[Any]:
    return [command for load, command, _ in MachO(str(file)).headers[0].commands if load.cmd == kind]
