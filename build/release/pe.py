"""Reads the executables and libraries of Windows, and the assemblies of .NET, which have the same format."""

from pathlib import Path

import pefile

MAGIC = b"MZ"
PROCESSORS = {0x8664: "x64", 0xAA64: "arm64"}

# An assembly that is compiled ahead of time has its machine type in exclusive or with a number for its system.
SYSTEMS = {0: "win", 0x7B79: "linux", 0x4644: "osx"}

RUNTIME_HEADER = pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_COM_DESCRIPTOR"]
# In the runtime's header. The field there points to the compiled code, and is zero without any.
NATIVE_HEADER_OFFSET = 64


def platforms(file: Path) -> list[str]:
    """An assembly without machine code has none."""
    image = pefile.PE(data=file.read_bytes(), fast_load=True)
    runtime_header = image.OPTIONAL_HEADER.DATA_DIRECTORY[RUNTIME_HEADER].VirtualAddress
    if runtime_header and not image.get_dword_at_rva(runtime_header + NATIVE_HEADER_OFFSET):
        return []
    for mask, system in SYSTEMS.items():
        if processor := PROCESSORS.get(image.FILE_HEADER.Machine ^ mask):
            return [f"{system}-{processor}"]
    return ["win-other"]
