import hashlib
import inspect
import json
import re
import subprocess

import numpy as np
import pytest

import lopinf
from lopinf._options import reworded
from lopinf._program import find_program
from systems import DAMPING, DT, FREQUENCY, LINEAR, NAMES, TIMES, decay, free, relative_error


def test_it_finds_the_oscillator(model):
    (mode,) = model.modes
    assert mode.frequency_hz == pytest.approx(FREQUENCY, rel=1e-3)
    assert mode.damping_ratio == pytest.approx(DAMPING, rel=1e-2)
    assert 0 < mode.frequency_hz_half_width < 0.01
    assert (model.rank, model.channels, model.units, model.inputs, model.dt) == (1, tuple(NAMES), ("mm", "mm"), (), DT)
    assert model.verdict == model.summary["verdict"] == "good"
    assert model.equations[0].startswith("q'' + 0.75")
    assert re.fullmatch(r"<lopinf.Model: rank 1, 2 channel\(s\), modes at [\d.]+ Hz, verdict good>", repr(model))


def test_the_program_sees_every_bit_of_the_data(model, tmp_path):
    with np.load(model.save(tmp_path)) as file:
        (record,) = json.loads(file["model.json"])["provenance"]["records"]
    assert record["sha256"] == hashlib.sha256(TIMES.tobytes() + free().tobytes()).hexdigest()


def test_results_name_the_argument_and_no_temporary_file(model):
    assert model.summary["records"][0]["source"] == "values"
    assert "<title>Model of values</title>" in model.report.html
    assert model.notes == ()


def test_a_file_gives_the_commands_own_model(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    data = tmp_path / "-run 1.csv"
    np.savetxt(data, np.column_stack([TIMES, free()]), delimiter=",", header="time,1,0", comments="")
    summary = command("fit", str(data), "--out", "own", "--rank", "1", "--terms", "none", "--channels", "0")
    model = lopinf.fit(data.name, channels=[1], **LINEAR)
    data.unlink()
    assert model.summary == summary
    assert model.dt == DT
    assert model.save("ours.npz").read_bytes() == (tmp_path / "own" / "model.npz").read_bytes()


def test_one_model_covers_a_range_of_a_parameter():
    def frequency(temperature):
        return np.sqrt(FREQUENCY**2 - 0.02 * temperature)

    records = [decay(TIMES, frequency(20)), decay(TIMES[:400], frequency(60))]
    model = lopinf.fit(records, dt=DT, parameters={"temperature": np.array([20, 60])}, **LINEAR)
    between = decay(TIMES, frequency(40))
    assert model.parameters == {"temperature": (20, 60)}
    assert relative_error(model.predict(between, parameters={"temperature": 40})[:, 0], between) < 0.02
    with pytest.raises(lopinf.InputError, match=re.escape('`parameters={"temperature": 40}`')):
        model.predict(between)


def test_a_poor_verdict_warns_with_its_reason():
    with pytest.warns(lopinf.LopinfWarning, match="verdict is poor") as caught:
        model = lopinf.fit(np.random.default_rng(0).normal(size=100), fs=3, **LINEAR)
    assert (model.verdict, model.dt) == ("poor", 1 / 3)
    assert str(caught[-1].message).endswith(reworded(model.summary["reason"]))


def test_keywords_become_options(sent, tmp_path):
    keywords = dict(from_=0.1 + 0.2, band=(1, np.float32(2.5)), conservative=True, learn_mass=False, hidden=np.array([8, 4]))
    keywords.update(records=[0, "2-3"], terms=("cubic", "stop"), without=[], settings={"a": 1, "b": 2}, seed=0)
    keywords.update(geometry=tmp_path / "mesh.inp", time=0, units={"a,b": "N"})
    words = sent(lopinf.fit, tmp_path / "run.csv", **keywords).words
    expected = "--from=0.30000000000000004 --band=1,2.5 --conservative --hidden=8,4 --records=1-1,2-3 --terms=cubic,stop"
    expected += " --set=a=1 --set=b=2 --seed=0 --time=1 --units=a?b=N --out=out"
    assert sorted(words[2:]) == sorted([*expected.split(), f"--geometry={tmp_path / 'mesh.inp'}"])


@pytest.mark.parametrize(
    "function", [lopinf.fit, *(getattr(lopinf.Model, name) for name in "predict validate response export".split())]
)
def test_every_option_of_the_command_is_a_keyword(function):
    page = subprocess.run([find_program(), "help", function.__name__], check=True, capture_output=True, encoding="utf-8").stdout
    options = set(re.findall(r"^  (--[a-z-]+)", page, re.MULTILINE)) - {"--json"}
    assert len(options) > 5
    assert {reworded(option).strip("`") for option in options} <= set(inspect.signature(function).parameters)


def test_bad_input_raises_the_commands_message():
    with pytest.raises(ValueError) as caught:
        lopinf.fit(free(), dt=DT, rank=0)
    assert caught.type is lopinf.InputError
    assert str(caught.value) == "`rank` is 0, but must be from 1 to 64."


def test_a_message_names_the_record_and_keeps_its_letters(monkeypatch):
    monkeypatch.setenv("LC_ALL", "en_US.ISO-8859-1")
    broken = np.where(TIMES < 4, decay(), np.nan)
    with pytest.raises(lopinf.InputError, match=r"^values\[1\], sample 401: .*'δx'.*`until=3.99`"):
        lopinf.fit([decay(), broken], dt=DT, names=["δx"])
