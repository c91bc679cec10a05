import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lopinf
from systems import DT, MASS, NAMES, SHAPE, TIMES, free, relative_error, sines

FORCE, MOTION = sines([1.7, 4.1])


@pytest.fixture(scope="module")
def prediction(model):
    return model.predict(free()[:50], dt=DT, duration=TIMES[-1], uncertainty=True)


def test_it_continues_a_start(prediction):
    assert isinstance(prediction, np.ndarray)
    assert relative_error(prediction, free()) < 0.005
    assert_allclose(prediction.times, TIMES)
    assert (prediction.channels, prediction.units) == (tuple(NAMES), ("mm", "mm"))
    assert_array_equal(prediction.channel("mid"), prediction[:, 1])


def test_the_motion_and_its_band_are_the_commands(prediction, model, command, tmp_path):
    start, motion, band = (str(tmp_path / name) for name in ["start.npy", "motion.npy", "band.npy"])
    np.save(start, np.column_stack([TIMES, free()])[:50])
    options = ["--start", start, "--dt", str(DT), "--duration", str(TIMES[-1]), "--out", motion, "--uncertainty", band]
    command("predict", str(model.save(tmp_path)), *options)
    assert_array_equal(prediction, np.load(motion)[:, 1:])
    assert_array_equal(prediction.half_width, np.load(band)[:, 1:])


def test_what_is_computed_from_a_prediction_is_plain(prediction):
    assert {type(array) for array in [prediction[1:], prediction[:, 0], 2 * prediction, prediction.max(axis=0)]} == {np.ndarray}
    assert all(isinstance(number, float) for number in [prediction.max(), prediction.mean(), prediction[0, 0]])
    with pytest.raises(lopinf.InputError, match="no channel 'root'"):
        prediction.channel("root")


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda array: pickle.loads(pickle.dumps(array))])
def test_a_copy_keeps_its_labels(prediction, duplicate):
    twin = duplicate(prediction)
    assert_array_equal(twin, prediction)
    assert_array_equal(twin.times, prediction.times)
    assert not np.shares_memory(twin, prediction)


def test_a_prediction_is_a_record_with_names_and_times(sent, prediction):
    record = sent(lopinf.fit, prediction).only
    assert record["channels"].tolist() == NAMES
    assert_array_equal(record["time"], prediction.times)


def test_threads_share_a_model_from_different_states(model):
    def release(size):
        return model.predict(state=(size * SHAPE, [0, 0]), duration=TIMES[-1], channels=[-1])

    with ThreadPoolExecutor() as pool:
        small, large = pool.map(release, [0.25, 0.5])
    assert small.channels == ("mid",)
    assert relative_error(small, 0.25 * free()[:, 1:]) < 0.005
    assert relative_error(large, 0.5 * free()[:, 1:]) < 0.005


def test_inputs_drive_it_from_rest_for_as_long_as_they_last(driven):
    assert relative_error(driven.predict(inputs=FORCE)[:, 0], MOTION) < 0.02


def test_an_array_of_inputs_takes_the_clock_of_a_starting_file(driven, tmp_path):
    start = tmp_path / "start.csv"
    np.savetxt(start, np.column_stack([TIMES, MOTION])[200:300], delimiter=",", header="time,q1", comments="")
    motion = driven.predict(start, inputs=FORCE[200:])
    assert_allclose(motion.times, TIMES[200:])
    assert relative_error(motion[:, 0], MOTION[200:]) < 0.02


def test_a_mass_scales_the_forces_on_a_model_of_free_decay(model):
    # The two points share the mass, so this total gives the tip the modal mass of the oscillator.
    mass = MASS * len(SHAPE) / (SHAPE @ SHAPE)
    newtons = 0.1
    motion = model.predict(force=newtons * FORCE, at="tip", mass=mass)
    millimetres = 1000 * newtons * np.outer(MOTION, SHAPE)
    assert relative_error(motion, millimetres) < 0.02


def test_leaving_the_training_range_warns_at_the_callers_line(model):
    with pytest.warns(lopinf.LopinfWarning, match="leaves the training range") as caught:
        model.predict(state=(10 * SHAPE, [0, 0]), duration=0.1)
    assert [warning.filename for warning in caught] == [__file__]


def test_columns_of_an_array_take_the_models_names(sent, driven):
    call = sent(driven.predict, np.column_stack([TIMES, FORCE, MOTION]), time=0, inputs=[1], from_=1.005)
    assert call.only["channels"].tolist() == ["u1", "q1"]
    assert "--inputs=u1" in call.words
    assert f"--duration={TIMES[-1] - TIMES[101]}" in call.words


def test_times_describe_the_load_where_there_is_no_start(sent, driven):
    assert_array_equal(sent(driven.predict, inputs=FORCE, time=2 * TIMES).only["time"], 2 * TIMES)


def test_a_calibration_keeps_its_place(sent, model):
    call = sent(model.predict, force=FORCE, at="mid", calibrate=(2, 0.1, 1))
    assert call.only["channels"].tolist() == ["mid"]
    assert {"--at=mid", "--calibrate=2,0.1,1"} <= set(call.words)


@pytest.mark.parametrize(
    "keywords, message",
    [
        ({}, "Say where to start"),
        ({"start": free().T}, "Transpose it"),
        ({"start": MOTION}, "the model has 2 channel"),
        ({"state": (1, 0), "duration": 1}, "displacements, velocities"),
        ({"state": (SHAPE, SHAPE)}, "Give `duration`"),
        ({"inputs": FORCE}, "has no inputs"),
        ({"inputs": FORCE, "force": FORCE}, "Leave one out"),
        ({"force": FORCE, "mass": 1}, "where each force acts"),
    ],
)
def test_an_unclear_request_is_refused(model, keywords, message):
    with pytest.raises(lopinf.InputError, match=message):
        model.predict(**keywords)


def test_a_loaded_model_does_not_guess_the_step_of_an_array(loaded):
    with pytest.raises(lopinf.InputError, match="start: it has no times"):
        loaded.predict(free(), duration=1)
