"""How the program is found."""

import os
import subprocess
import sys

import pytest

import lopinf
from lopinf import _program
from lopinf._program import NAME, find_program
from systems import DT, free

posix_only = pytest.mark.skipif(os.name != "posix", reason="It needs scripts that run as programs.")

LAUNCHER = f"#!{sys.executable}\nimport sys\nfrom lopinf.__main__ import main\nsys.exit(main())\n"


def executable(folder, text=""):
    folder.mkdir()
    path = folder / NAME
    path.write_text(text)
    path.chmod(0o755)
    return path


def test_the_variable_wins_over_the_wheel_and_the_wheel_over_the_path(tmp_path, monkeypatch):
    named, in_wheel, on_path = (executable(tmp_path / name) for name in ["named", "wheel", "path"])
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LOPINF", os.path.join("named", NAME))
    monkeypatch.setattr(_program, "IN_WHEEL", in_wheel)
    monkeypatch.setenv("PATH", str(on_path.parent))
    assert find_program() == str(named)
    monkeypatch.setenv("LOPINF", "")
    assert find_program() == str(in_wheel)
    in_wheel.unlink()
    assert find_program() == str(on_path)
    on_path.unlink()
    with pytest.raises(lopinf.ProgramError, match="not found.*Install the wheel.*LOPINF"):
        find_program()


def test_a_wrong_variable_is_not_passed_over(tmp_path, monkeypatch):
    monkeypatch.setenv("LOPINF", str(tmp_path))
    with pytest.raises(lopinf.ProgramError, match="LOPINF is .* or unset it"):
        lopinf.fit(free(), dt=DT)


def test_a_program_for_another_platform_is_explained(tmp_path, monkeypatch):
    monkeypatch.setenv("LOPINF", str(executable(tmp_path / "foreign", "no program")))
    with pytest.raises(lopinf.ProgramError, match="cannot be started"):
        lopinf.fit(free(), dt=DT)


def test_the_module_runs_the_program_with_its_status(importable):
    ended = subprocess.run([sys.executable, "-m", "lopinf", "fti"], capture_output=True, encoding="utf-8")
    assert ended.returncode == 2
    assert "Did you mean 'fit'?" in ended.stderr


@posix_only
@pytest.mark.parametrize("last, status, said", [("#!/bin/sh\necho $1 >&2; exit 7", 7, "hello"), (LAUNCHER, 1, "not found")])
def test_launchers_on_the_path_do_not_find_each_other_forever(importable, tmp_path, monkeypatch, last, status, said):
    first = executable(tmp_path / "first", LAUNCHER)
    second = executable(tmp_path / "second", last)
    monkeypatch.setenv("LOPINF", str(first))
    monkeypatch.setenv("PATH", os.pathsep.join([str(first.parent), str(second.parent)]))
    ended = subprocess.run([first, "hello"], capture_output=True, encoding="utf-8")
    assert ended.returncode == status
    assert said in ended.stderr
