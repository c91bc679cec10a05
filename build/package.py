#!/usr/bin/env python3
"""Makes the self-contained archive and the wheel of each platform. docs/install.md says what it needs."""

import argparse
import sys
import tempfile
from pathlib import Path

from release import archives, binaries, outputs, program, wheels
from release.common import PackagingError
from release.platforms import PLATFORMS, Platform

BYTES_IN_MEGABYTE = 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("platforms", nargs="*", metavar="PLATFORM", help=f"of {', '.join(PLATFORMS)}; by default all")
    parser.add_argument("--out", type=Path, default=Path("out/release"), metavar="DIR", help="by default %(default)s")
    arguments = parser.parse_args()
    for name in arguments.platforms:
        if name not in PLATFORMS:
            parser.error(f"there is no platform '{name}'. Choose from {', '.join(PLATFORMS)}.")

    try:
        make_all([PLATFORMS[name] for name in arguments.platforms or PLATFORMS], arguments.out)
    except (PackagingError, OSError) as failure:
        sys.exit(f"error: {failure}")


def make_all(platforms: list[Platform], out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="lopinf-wheel-") as scratch:
        pure_wheel = wheels.build_pure(Path(scratch))
        for platform in platforms:
            for package in make(platform, pure_wheel, out):
                print(f"{package}: {package.stat().st_size / BYTES_IN_MEGABYTE:.0f} MB", flush=True)
            outputs.write_checksums(out)


def make(platform: Platform, pure_wheel: Path, out: Path) -> list[Path]:
    with tempfile.TemporaryDirectory(prefix="lopinf-program-") as scratch:
        folder = Path(scratch)
        version = program.assemble(platform, folder)
        binaries.check(folder, platform)
        wheel = wheels.write(pure_wheel, folder, version, binaries.wheel_tag(folder, platform), out)
        return [archives.write(folder, version, platform, out), wheel]


if __name__ == "__main__":
    main()
