import os
import pickle
import runpy
import zipfile
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest

import lopinf
from systems import DAMPING, DT, FREQUENCY, MASS, SHAPE, TIMES, decay, free, relative_error, sines


def tags_of(text):
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda name, attributes: tags.append((name, dict(attributes)))
    parser.feed(text)
    return tags


def test_a_loaded_model_is_the_saved_one(model, loaded, tmp_path):
    assert (loaded.modes, loaded.equations, loaded.channels) == (model.modes, model.equations, model.channels)
    assert loaded.verdict is None
    assert loaded.save(tmp_path / "new" / "a.npz").read_bytes() == model.save(tmp_path / "b.npz").read_bytes()


def test_a_model_can_be_pickled(model, tmp_path):
    twin = pickle.loads(pickle.dumps(model))
    assert (twin.summary, twin.report, twin.dt) == (model.summary, model.report, model.dt)
    assert twin.save(tmp_path / "a").read_bytes() == model.save(tmp_path / "b").read_bytes()


def test_a_failed_save_leaves_the_earlier_file(model, tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError("No space left on device")

    earlier = tmp_path / "model.npz"
    earlier.write_bytes(b"earlier")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="No space"):
        model.save(earlier)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"earlier"]


def test_what_is_no_model_is_refused(model, tmp_path):
    np.savez(tmp_path / "data.npz", values=free())
    (tmp_path / "cut.npz").write_bytes(model.save(tmp_path).read_bytes()[:200])
    for name, message in [("missing.npz", "cannot be read"), ("data.npz", "no model"), ("cut.npz", "damaged")]:
        with pytest.raises(lopinf.InputError, match=f"{name}: .*{message}"):
            lopinf.load(tmp_path / name)


def test_validation_tells_a_wrong_record_from_a_right_one(driven):
    force, motion = sines([1.7, 4.1])
    detuned = 0.01 * decay(TIMES[:400], 1.2 * FREQUENCY)
    validation = driven.validate([motion, detuned], inputs=[force, None])
    assert validation.record_errors[0] < 0.02
    assert validation.record_errors[1] > 0.5
    assert validation.record_errors[0] < validation.error < validation.record_errors[1]
    assert "values[1]" in validation.report.html


def test_a_record_that_diverges_is_a_warning_and_an_infinite_error(model, stand_in):
    stand_in(
        "os.mkdir('out')\nopen('out/report.html', 'w').close()\n"
        """print('{"error": null, "error_beyond_noise": null, "peak_error": null, "records": [{"error": null}]}')\n"""
        "sys.exit('error: values: the model diverges.')"
    )
    with pytest.warns(lopinf.LopinfWarning, match="diverges"):
        assert model.validate(free()).error == np.inf


def test_the_response_is_that_of_the_oscillator(driven, tmp_path):
    def compliance(frequency):
        ratio = frequency / FREQUENCY
        return 1 / (MASS * (2 * np.pi * FREQUENCY) ** 2 * np.hypot(1 - ratio**2, 2 * DAMPING * ratio))

    lines = np.linspace(2.5, 3.5, 11)
    measured = np.column_stack([lines, 0.1 * compliance(lines)])
    file = tmp_path / "sweep, high.csv"
    np.savetxt(file, measured * [1, 2], delimiter=",")
    response = driven.response([0.1, 0.2], frequencies=(2, 4), measured=[measured, file], figures=tmp_path / "figures")
    assert [curve.force for curve in response.curves] == [0.1, 0.2]
    for curve in response.curves:
        assert relative_error(curve.amplitude, curve.force * compliance(curve.frequency_hz)) < 0.02
        assert curve.stable.all()
    assert response.backbone.frequency_hz == pytest.approx(FREQUENCY, rel=2e-3)
    assert response.summary["median_misfit"] < 0.02
    assert {path.suffix for path in (tmp_path / "figures").iterdir()} == {".csv", ".png", ".svg"}


def test_an_export_simulates_the_oscillator(model, tmp_path):
    files = model.export("python", tmp_path / "my code")
    assert files == [tmp_path / "my code" / "model.py"]
    simulate = runpy.run_path(str(files[0]))["simulate"]
    assert relative_error(simulate(SHAPE, 0 * SHAPE, DT, len(TIMES) - 1), free()) < 0.005


def test_an_fmu_gets_forces_and_finds_a_compiler_beside_the_user(model, tmp_path, monkeypatch):
    compiler = tmp_path / "my-cc"
    compiler.write_text('#!/bin/sh\nwhile [ "$1" != -o ]; do shift; done\necho made > "$2"\n')
    compiler.chmod(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CC", "./my-cc")
    (path,) = model.export("fmu", "unit", mass=2, channels=["mid"])
    with zipfile.ZipFile(path) as unit:
        assert b'name="force_mid"' in unit.read("modelDescription.xml")
        assert unit.read("binaries/linux64/lopinf_model.so") == b"made\n"


def test_a_file_in_place_of_the_folder_is_refused_and_kept(model, tmp_path):
    (tmp_path / "code").write_text("mine")
    with pytest.raises(lopinf.InputError, match="a file stands where this folder should be"):
        model.export("c", tmp_path / "code")
    assert (tmp_path / "code").read_text() == "mine"


def test_parameters_and_scales_are_passed_on(sent, model):
    calls = [
        sent(model.validate, free(), parameters={"gap": 2}),
        sent(model.response, parameters=pd.Series({"gap": 2})),
        sent(model.export, "c", "code", parameters={"gap": 2}, mass=3, channels=[1]),
    ]
    assert all("--parameter=gap=2" in call.words for call in calls)
    assert {"--to=c", "--mass=3", "--channels=mid"} <= set(calls[-1].words)


def test_a_notebook_gets_the_whole_report_in_one_isolated_frame(model, tmp_path):
    ((name, attributes),) = tags_of(model._repr_html_())
    assert name == "iframe"
    assert "allow-same-origin" not in attributes["sandbox"]
    saved = model.report.save(tmp_path / "report.html").read_bytes().decode("utf-8")
    assert attributes["srcdoc"].replace('<base href="about:srcdoc">', "") == saved != attributes["srcdoc"]


def test_a_loaded_model_shows_its_modes_and_keeps_text_as_text(loaded, monkeypatch):
    monkeypatch.setitem(loaded._summary, "equations", ["channel <img src=x> = q"])
    ((_, attributes),) = tags_of(loaded._repr_html_())
    assert f"{loaded.modes[0].frequency_hz:.5g}" in attributes["srcdoc"]
    assert "&lt;img src=x&gt;" in attributes["srcdoc"]
    assert "img" not in dict(tags_of(attributes["srcdoc"]))
