"""Makes a platform's wheel from the pure wheel of python/ and the program."""

import email
import shutil
import sys
from pathlib import Path

from packaging.utils import parse_wheel_filename
from packaging.version import Version
from wheel.wheelfile import WheelFile

from .common import REPOSITORY, PackagingError, run
from .outputs import add_to_zip, atomically, zip_entry

PROGRAM = "lopinf/program"

# The pure wheel lacks it, where it would hide the installed program that the package must find on the path.
CONSOLE_SCRIPT = "[console_scripts]\nlopinf = lopinf.__main__:main\n"


def build_pure(scratch: Path) -> Path:
    """It builds a copy, since setuptools leaves files in the source and would pack those of an earlier build."""
    source = scratch / "python"
    leftovers = shutil.ignore_patterns("build", "dist", "*.egg-info", "__pycache__", ".*")
    shutil.copytree(REPOSITORY / "python", source, ignore=leftovers)
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", str(scratch), str(source)]
    run(command, "Wheels need Python's packages build, setuptools and wheel.", scratch)
    (wheel,) = scratch.glob("*.whl")
    return wheel


def write(pure_wheel: Path, folder: Path, version: str, platform_tag: str, out: Path) -> Path:
    name, own_version, _, _ = parse_wheel_filename(pure_wheel.name)
    if own_version != Version(version):
        remedy = "Give python/ and Directory.Build.props the same one."
        raise PackagingError(f"the Python package has version {own_version}, and the program {version}. {remedy}")

    tag = f"py3-none-{platform_tag}"
    path = out / f"{name}-{own_version}-{tag}.whl"
    with atomically(path) as partial, WheelFile(str(partial), "w") as wheel:
        add_to_zip(wheel, folder, PROGRAM)
        for entry, content in retagged(pure_wheel, tag).items():
            wheel.writestr(zip_entry(entry), content)
    return path


def retagged(pure_wheel: Path, tag: str) -> dict[str, bytes]:
    """Its files but the RECORD, which the writer makes again."""
    with WheelFile(str(pure_wheel)) as wheel:
        files = {name: wheel.read(name) for name in wheel.namelist() if name != wheel.record_path}
        metadata = wheel.dist_info_path

    description = email.message_from_bytes(files[f"{metadata}/WHEEL"])
    description.replace_header("Tag", tag)
    description.replace_header("Root-Is-Purelib", "false")
    files[f"{metadata}/WHEEL"] = description.as_bytes()
    entry_points = f"{metadata}/entry_points.txt"
    files[entry_points] = files.get(entry_points, b"") + CONSOLE_SCRIPT.encode()
    return files
