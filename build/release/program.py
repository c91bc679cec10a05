"""Assembles the folder that both an archive and a wheel hold."""

import json
import shutil
import sys
from pathlib import Path

from . import macho, notices
from .common import REPOSITORY, PackagingError, run
from .platforms import NATIVE_BUILD, NATIVE_INSTRUCTIONS, Platform

PROJECT = "src/Client"
NEEDS_SDK = "Packing needs the .NET 10 SDK, and NuGet for the target's runtime."

UNUSED = [
    # For debuggers and tracers.
    "createdump*",
    "*mscordaccore*",
    "*mscordbi.*",
    "libcoreclrtraceptprovider.so",
    "lib*Sharp.pdb",
    # For other garbage collectors, HTTP/3 and IIS.
    "*clrgc*",
    "msquic.dll",
    "aspnetcorev2_inprocess.dll",
]


def assemble(platform: Platform, folder: Path) -> str:
    """Returns the program's version."""
    publish(platform, folder)
    query = ["dotnet", "msbuild", PROJECT, "-getProperty:Version,NuGetPackageFolders"]
    properties = json.loads(run(query, NEEDS_SDK))["Properties"]
    caches = [Path(cache) for cache in properties["NuGetPackageFolders"].split(";")]

    remove_unused(folder)
    for library in folder.glob("*.dylib"):
        macho.keep_only(library, platform.processor)
    (folder / "THIRD-PARTY-NOTICES.txt").write_text(notices.of(folder, caches), encoding="utf-8")
    add_manual(folder)
    return str(properties["Version"])


def publish(platform: Platform, folder: Path) -> None:
    print(f"Publishing for {platform.name}, which can take minutes.", file=sys.stderr, flush=True)
    target = ["--runtime", platform.name, "--self-contained", "--output", str(folder)]
    settings = ["-p:UseLibTorch=false", f"-p:NativeInstructions={NATIVE_INSTRUCTIONS}"]
    printed = run(["dotnet", "publish", PROJECT, *target, *settings], NEEDS_SDK)
    if NATIVE_BUILD in platform.extras and not (folder / NATIVE_BUILD).exists():
        remedy = f"Make {platform.name} on that platform, with gcc or clang, or name only the other platforms."
        raise PackagingError(f"the native build was not made.\n{printed}{remedy}")


def remove_unused(folder: Path) -> None:
    for pattern in UNUSED:
        for file in folder.glob(pattern):
            file.unlink()


def add_manual(folder: Path) -> None:
    """With the data that its commands read, and without the examples that need the .NET SDK."""
    shutil.copy(REPOSITORY / "LICENSE", folder)
    shutil.copy(REPOSITORY / "README.md", folder)
    shutil.copytree(REPOSITORY / "docs", folder / "docs")
    needs_sdk = shutil.ignore_patterns("csharp", "fsharp", "*.props")
    shutil.copytree(REPOSITORY / "examples", folder / "examples", ignore=needs_sdk)
