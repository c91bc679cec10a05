"""What reaches the program of arrays and lists."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import lopinf
from systems import DT, TIMES, decay, free

VALUES = free()
WHOLE = np.round(1000 * VALUES)


@pytest.mark.parametrize(
    "given, expected",
    [
        (VALUES, VALUES),
        (VALUES[:, 0], VALUES[:, :1]),
        (VALUES[:, 0].tolist(), VALUES[:, :1]),
        (VALUES.tolist(), VALUES),
        (list(VALUES), VALUES),
        (np.asfortranarray(VALUES), VALUES),
        (VALUES[::2, ::-1], VALUES[::2, ::-1]),
        (VALUES.astype(">f8"), VALUES),
        (VALUES.astype(object), VALUES),
        (WHOLE.astype(np.int16), WHOLE),
        (WHOLE.astype(np.float32), WHOLE),
        (np.ma.masked_greater(VALUES, 0.9), np.where(VALUES > 0.9, np.nan, VALUES)),
    ],
)
def test_one_record_keeps_every_digit(sent, given, expected):
    record = sent(lopinf.fit, given, dt=DT).only
    assert record["values"].dtype == np.float64
    assert_array_equal(record["values"], expected)
    assert_array_equal(record["time"], TIMES[: len(expected)])


@pytest.mark.parametrize(
    "given, shapes",
    [
        ([VALUES, VALUES[:300]], [(500, 2), (300, 2)]),
        ((decay(), decay()), [(500, 1), (500, 1)]),
        ([decay().tolist(), decay()[:300].tolist()], [(500, 1), (300, 1)]),
        ([VALUES.tolist()], [(500, 2)]),
        (np.stack([VALUES] * 3), [(500, 2)] * 3),
    ],
)
def test_a_list_is_several_records(sent, given, shapes):
    call = sent(lopinf.fit, given, dt=DT)
    assert [call.records[source]["values"].shape for source in call.words[1 : 1 + len(shapes)]] == shapes


@pytest.mark.parametrize(
    "given, keywords, message",
    [
        (VALUES + 0j, {}, "complex"),
        (np.empty((0, 2)), {}, "empty"),
        ([], {}, "empty"),
        (None, {}, "NoneType"),
        (np.ones((2, 2, 2, 2)), {}, r"shape \(2, 2, 2, 2\)"),
        (np.array([[1, "x"]] * 30, dtype=object), {}, "real numbers"),
        ([[1, 2], [1, 2], [1]], {}, "different lengths"),
        (VALUES.T, {}, "transposed"),
        ([VALUES, VALUES + 0j], {}, r"values\[1\]"),
        (VALUES, {"dt": None}, "no times"),
        (VALUES, {"dt": 0}, "`dt` is 0"),
        (VALUES, {"dt": None, "fs": float("nan")}, "`fs` is nan"),
        (VALUES, {"samples": "down"}, "`samples`"),
        (VALUES, {"names": ["a"]}, "`names` has 1"),
        (VALUES, {"time": TIMES[1:]}, "`time` has the shape"),
        (VALUES, {"channels": [2]}, "index 2"),
        (VALUES, {"channels": []}, "`channels`"),
        (VALUES, {"inputs": TIMES[1:]}, "499 samples"),
        (VALUES, {"inputs": {"values": TIMES}}, "Change the name"),
        ([VALUES, VALUES], {"inputs": TIMES}, "an entry for each"),
        ("run.csv", {"inputs": TIMES}, "must be in it"),
        ("run.csv", {"names": ["a"]}, "not files"),
        ("run.csv", {"channels": [-1]}, "0 or more"),
        (["run.csv", {"t": TIMES, "a": TIMES}], {"time_unit": "ms"}, "at once"),
    ],
)
def test_what_is_no_record_is_refused(given, keywords, message):
    with pytest.raises(lopinf.InputError, match=message):
        lopinf.fit(given, **{"dt": DT, **keywords})


def test_samples_may_run_along_rows_if_that_is_said(sent):
    assert_array_equal(sent(lopinf.fit, VALUES.T, dt=DT, samples="columns").only["values"], VALUES)


def test_a_mesh_may_have_more_channels_than_samples(sent):
    mesh = np.outer(decay()[:120], np.ones(150))
    with pytest.warns(lopinf.LopinfWarning, match="transposed"):
        assert sent(lopinf.fit, mesh, dt=DT).only["values"].shape == (120, 150)
    assert sent(lopinf.fit, mesh, dt=DT, samples="rows").only["values"].shape == (120, 150)


def test_a_column_of_times_is_not_a_channel_in_silence(sent):
    table = np.column_stack([TIMES, VALUES])
    with pytest.warns(lopinf.LopinfWarning, match="time=0"):
        sent(lopinf.fit, table, dt=DT)
    record = sent(lopinf.fit, table, time=0).only
    assert_array_equal(record["time"], TIMES)
    assert_array_equal(record["values"], VALUES)


def test_times_come_from_a_rate_or_from_vectors(sent):
    assert_array_equal(sent(lopinf.fit, VALUES, fs=4).only["time"], np.arange(500) / 4)
    assert_array_equal(sent(lopinf.fit, [VALUES, VALUES], time=TIMES + 1).records["values[1]"]["time"], TIMES + 1)
    assert_array_equal(sent(lopinf.fit, [VALUES, VALUES[:9]], time=[TIMES, TIMES[:9]]).records["values[1]"]["time"], TIMES[:9])


def test_signals_join_their_records_and_a_free_record_has_none(sent):
    call = sent(lopinf.fit, [VALUES, VALUES], dt=DT, inputs=[None, WHOLE])
    assert call.records["values[0]"]["channels"].tolist() == ["q1", "q2"]
    assert_array_equal(call.records["values[1]"]["values"], np.hstack([VALUES, WHOLE]))
    assert "--inputs=u1,u2" in call.words


@pytest.mark.parametrize("inputs, option", [(0, "q1"), ([-1], "q2"), ("q2", "q2"), ([1] * 500, "u1"), ({"F [N]": TIMES}, "F")])
def test_inputs_are_columns_or_signals(sent, inputs, option):
    assert f"--inputs={option}" in sent(lopinf.fit, VALUES, dt=DT, inputs=inputs).words


def test_a_pattern_of_inputs_takes_columns_only(sent):
    assert "--inputs=volts" in sent(lopinf.fit, VALUES, dt=DT, names=["volts", "tip"], inputs="v*").words


def test_columns_take_names_and_units(sent):
    record = sent(lopinf.fit, VALUES, dt=DT, names=["a", "b"], units=["mm", "g"]).only
    assert record["channels"].tolist() == ["a", "b"]
    assert record["units"].tolist() == ["mm", "g"]


def test_a_structured_array_has_names_and_times(sent):
    record = sent(lopinf.fit, np.rec.fromarrays([TIMES, decay()], names="t,tip")).only
    assert record["channels"].tolist() == ["tip"]
    assert_array_equal(record["time"], TIMES)
