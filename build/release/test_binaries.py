"""The checks of a program, on the libraries that TorchSharp's package has for each platform."""

import shutil
import tempfile
import unittest
from pathlib import Path

from . import binaries
from .common import PackagingError, run
from .platforms import PLATFORMS, TORCH_BRIDGE


class BinariesTest(unittest.TestCase):
    cache: Path

    @classmethod
    def setUpClass(cls) -> None:
        printed = run(["dotnet", "nuget", "locals", "global-packages", "--list"], "Install the .NET 10 SDK.")
        cls.cache = Path(printed.partition(": ")[2].strip())

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def copy(self, pattern: str) -> Path:
        found = sorted(self.cache.glob(pattern))
        self.assertTrue(found, f"NuGet's cache has no {pattern}. Run 'dotnet restore' first.")
        return Path(shutil.copy(found[-1], self.folder))

    def bridge(self, platform: str) -> Path:
        return self.copy(f"torchsharp/*/runtimes/{platform}/native/{PLATFORMS[platform].library(TORCH_BRIDGE)}")

    def test_a_library_suits_only_its_own_platform(self) -> None:
        for own in ["linux-x64", "win-x64", "osx-arm64"]:
            library = self.bridge(own)
            for name, platform in PLATFORMS.items():
                self.assertEqual(None if name == own else f"is for {own}", binaries.fault_of(library, platform))

    def test_an_assembly_without_machine_code_suits_all(self) -> None:
        assembly = self.copy("torchsharp/*/lib/net8.0/TorchSharp.dll")
        for platform in PLATFORMS.values():
            self.assertIsNone(binaries.fault_of(assembly, platform))

    def test_a_changed_byte_spoils_a_signature(self) -> None:
        library = self.bridge("osx-arm64")
        content = bytearray(library.read_bytes())
        content[len(content) // 2] ^= 1
        library.write_bytes(content)
        self.assertEqual("has no valid signature", binaries.fault_of(library, PLATFORMS["osx-arm64"]))

    def test_the_check_names_what_is_missing_and_what_is_foreign(self) -> None:
        self.bridge("linux-x64")
        with self.assertRaisesRegex(PackagingError, "e_sqlite3.dll is missing.*libLibTorchSharp.so is for linux-x64"):
            binaries.check(self.folder, PLATFORMS["win-x64"])

    def test_the_tag_is_that_of_the_newest_library_that_is_needed(self) -> None:
        self.copy("skiasharp.nativeassets.linux.nodependencies/*/runtimes/linux-x64/native/libSkiaSharp.so")
        bridge = self.bridge("linux-x64")
        self.assertEqual("manylinux_2_27_x86_64", binaries.wheel_tag(self.folder, PLATFORMS["linux-x64"]))
        bridge.rename(self.folder / "libneeded.so")
        self.assertEqual("manylinux_2_34_x86_64", binaries.wheel_tag(self.folder, PLATFORMS["linux-x64"]))
