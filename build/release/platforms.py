"""What each platform's program must hold."""

from dataclasses import dataclass

# Nearly every x64 processor since 2015 has these instructions. The wider library would add 45 MB, to save an eighth
# of a fit's time on the processors that can load it.
NATIVE_INSTRUCTIONS = "x86-64-v3"
NATIVE_BUILD = f"lopinf-{NATIVE_INSTRUCTIONS}.so"

# The runtime with its zlib, which inflates HDF5's chunks, and the store of a sweep.
LIBRARIES = ["hostfxr", "hostpolicy", "coreclr", "clrjit", "System.IO.Compression.Native", "e_sqlite3"]
UNIX_LIBRARIES = ["System.Native"]

# These draw --figures. They have the prefix on Windows too.
DRAWING_LIBRARIES = ["libSkiaSharp", "libHarfBuzzSharp"]
SPARE_FONT = "fonts/DejaVuSans.ttf"

TORCH_BRIDGE = "LibTorchSharp"


@dataclass(frozen=True)
class Platform:
    system: str
    processor: str
    has_libtorch: bool
    # What only this platform needs.
    extras: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """.NET's runtime identifier."""
        return f"{self.system}-{self.processor}"

    @property
    def is_windows(self) -> bool:
        return self.system == "win"

    @property
    def executable(self) -> str:
        return "lopinf.exe" if self.is_windows else "lopinf"

    @property
    def library_suffix(self) -> str:
        return {"linux": ".so", "osx": ".dylib", "win": ".dll"}[self.system]

    def library(self, stem: str) -> str:
        prefix = "" if self.is_windows else "lib"
        return prefix + stem + self.library_suffix

    def required_files(self) -> list[str]:
        stems = list(LIBRARIES)
        if not self.is_windows:
            stems += UNIX_LIBRARIES
        if self.has_libtorch:
            stems.append(TORCH_BRIDGE)
        drawing = [stem + self.library_suffix for stem in DRAWING_LIBRARIES]
        return [self.executable, *map(self.library, stems), *drawing, SPARE_FONT, *self.extras]


OPENSSL_BRIDGE = "libSystem.Security.Cryptography.Native.OpenSsl.so"

PLATFORMS = {
    platform.name: platform
    for platform in [
        Platform("linux", "x64", has_libtorch=True, extras=(OPENSSL_BRIDGE, NATIVE_BUILD)),
        Platform("linux", "arm64", has_libtorch=False, extras=(OPENSSL_BRIDGE,)),
        Platform("win", "x64", has_libtorch=True),
        Platform("osx", "arm64", has_libtorch=True, extras=("libSystem.Security.Cryptography.Native.Apple.dylib",)),
    ]
}
