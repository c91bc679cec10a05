import json
import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pytest

import lopinf
from lopinf._program import find_program
from lopinf._workspace import Workspace
from systems import DT, LINEAR, NAMES, free, sines


@pytest.fixture(scope="session")
def model():
    return lopinf.fit(free(), dt=DT, names=NAMES, units="mm", **LINEAR)


@pytest.fixture(scope="session")
def loaded(model, tmp_path_factory):
    return lopinf.load(model.save(tmp_path_factory.mktemp("saved")).parent)


@pytest.fixture(scope="session")
def driven():
    force, motion = sines([1.1, 2.3, 3.4, 5.2])
    return lopinf.fit(motion, dt=DT, inputs=force, **LINEAR)


@pytest.fixture(scope="session")
def command():
    """Runs the program without the package, and gives its JSON."""

    def run(*arguments):
        return json.loads(subprocess.run([find_program(), *arguments, "--json"], check=True, capture_output=True).stdout)

    return run


@pytest.fixture
def importable(monkeypatch):
    """Lets another Python process import the package under test."""
    monkeypatch.setenv("PYTHONPATH", str(Path(lopinf.__file__).parent.parent))


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Makes a Python script the program."""
    if os.name != "posix":
        pytest.skip("A script cannot stand in for a program here.")

    def install(code):
        script = tmp_path / "stand-in"
        script.write_text(f"#!{sys.executable}\nimport os, sys\n{code}\n", encoding="utf-8")
        script.chmod(0o755)
        monkeypatch.setenv("LOPINF", str(script))

    return install


@dataclass
class Sent(Exception):
    """What a call would have given the program."""

    words: tuple
    records: dict = field(default_factory=dict)

    @property
    def only(self):
        (record,) = self.records.values()
        return record


@pytest.fixture
def sent(monkeypatch):
    """Makes a call up to where the program would start."""

    def stop(work, *words):
        records = {}
        for path in work.folder.iterdir():
            if not path.suffix:
                with np.load(path) as arrays:
                    records[path.name] = dict(arrays)
        raise Sent(words, records)

    def call(function, *arguments, **keywords):
        with monkeypatch.context() as patch, pytest.raises(Sent) as caught:
            patch.setattr(Workspace, "run", stop)
            function(*arguments, **keywords)
        return caught.value

    return call
