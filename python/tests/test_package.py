"""What the package promises."""

import dataclasses
import inspect
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import lopinf

PACKAGE = Path(__file__).resolve().parent.parent
REPOSITORY = PACKAGE.parent


def function_lines(name, function):
    """One line for each parameter, so that a change shows as that line."""
    signature = inspect.signature(function)
    yield f"{name}() -> {signature.return_annotation}"
    for parameter in signature.parameters.values():
        if parameter.name != "self":
            kind = "keyword " if parameter.kind is parameter.KEYWORD_ONLY else ""
            default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
            yield f"    {kind}{parameter.name}: {parameter.annotation}{default}"


def class_lines(name, kind):
    bases = ", ".join(base.__name__ for base in kind.__bases__)
    yield f"class {name}({bases}){', frozen' if dataclasses.is_dataclass(kind) else ''}"
    for field, annotation in vars(kind).get("__annotations__", getattr(kind, "__annotations__", {})).items():
        yield f"{name}.{field}: {annotation}"
    for member, value in vars(kind).items():
        if isinstance(value, property):
            yield f"{name}.{member}: {value.fget.__annotations__['return']}"
        elif inspect.isfunction(value) and not member.startswith("_"):
            yield from function_lines(f"{name}.{member}", value)


def public_api():
    for name in lopinf.__all__:
        value = getattr(lopinf, name)
        yield from class_lines(name, value) if inspect.isclass(value) else function_lines(name, value)


def test_the_public_api_is_the_listed_one():
    """After a deliberate addition, run this file with Python to print the new list."""
    assert list(public_api()) == (PACKAGE / "public-api.txt").read_text(encoding="utf-8").splitlines()
    assert {name for name in vars(lopinf) if not name.startswith("_")} == set(lopinf.__all__)


def test_the_versions_and_the_licences_agree():
    assert f"<Version>{lopinf.__version__}</Version>" in (REPOSITORY / "Directory.Build.props").read_text()
    assert f'\nversion = "{lopinf.__version__}"\n' in (PACKAGE / "pyproject.toml").read_text()
    assert (PACKAGE / "LICENSE").read_text() == (REPOSITORY / "LICENSE").read_text()


def test_the_wheel_is_pure_and_typed_and_needs_only_numpy(tmp_path):
    source = shutil.copytree(PACKAGE, tmp_path / "source", ignore=shutil.ignore_patterns("build", "dist", ".*"))
    subprocess.run([sys.executable, "-c", "from setuptools.build_meta import *; build_wheel('..')"], cwd=source, check=True)
    with zipfile.ZipFile(tmp_path / f"lopinf-{lopinf.__version__}-py3-none-any.whl") as wheel:
        assert "lopinf/py.typed" in wheel.namelist()
        metadata = wheel.read(f"lopinf-{lopinf.__version__}.dist-info/METADATA").decode()
    assert re.findall(r"Requires-Dist: (\w+)", metadata) == ["numpy"]


def test_importing_it_does_not_import_pandas(importable):
    assert (
        subprocess.check_output([sys.executable, "-c", "import sys, lopinf; print('pandas' in sys.modules)"]).strip() == b"False"
    )


if __name__ == "__main__":
    print(*public_api(), sep="\n")
