import re
import shutil
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]


def test_the_examples_of_the_manual_run_in_order(tmp_path, monkeypatch):
    page = (REPOSITORY / "docs" / "python.md").read_text(encoding="utf-8")
    shutil.copytree(REPOSITORY / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in re.findall(r"^```python\n(.*?)^```$", page, re.DOTALL | re.MULTILINE):
        exec(example, names)

    # These are the figures that the page gives.
    assert names["model"].modes[0].frequency_hz == pytest.approx(139, rel=0.01)
    assert names["motion"].shape == (2001, 69)
    assert names["validation"].error < 0.05
    assert names["oscillator"].modes[0].frequency_hz == pytest.approx(3, rel=0.01)
    assert (tmp_path / "out" / "strip" / "report.html").is_file()
