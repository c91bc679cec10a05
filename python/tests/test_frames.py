"""What reaches the program of pandas frames and series."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lopinf
from systems import DT, FREQUENCY, LINEAR, TIMES, decay

TIP = decay()
DURATIONS = pd.to_timedelta(10 * np.arange(500), unit="ms")
DATES = pd.Timestamp("2024-03-05 10:15") + DURATIONS


@pytest.mark.parametrize(
    "frame, keywords",
    [
        (pd.DataFrame({"tip": TIP, "time": TIMES}), {}),
        (pd.DataFrame({"Time (ms)": 10 * np.arange(500), "tip": TIP}), {}),
        (pd.DataFrame({"t_us": 10_000 * np.arange(500), "tip": TIP}), {}),
        (pd.DataFrame({"when": DATES, "tip": TIP}), {}),
        (pd.DataFrame({"clock": 10 * np.arange(500), "tip": TIP}), {"time": "clock", "time_unit": "ms"}),
        (pd.DataFrame({"time": np.arange(500), "tip": TIP}), {"dt": DT}),
        (pd.DataFrame({"tip": TIP}, index=TIMES), {}),
        (pd.DataFrame({"tip": TIP}, index=pd.Index(10 * np.arange(500), name="time [ms]")), {}),
        (pd.DataFrame({"tip": TIP}, index=DURATIONS), {}),
        (pd.DataFrame({"tip": TIP}, index=DATES), {}),
        (pd.DataFrame({"tip": TIP}, index=DATES.tz_localize("UTC")), {}),
        (pd.DataFrame({"tip": TIP}, index=np.arange(7, 507)), {"dt": DT}),
        (pd.Series(TIP, index=DURATIONS, name="tip"), {}),
    ],
)
def test_the_time_is_found_in_a_column_or_the_index(sent, frame, keywords):
    record = sent(lopinf.fit, frame, **keywords).only
    assert_allclose(record["time"], TIMES, rtol=1e-14)
    assert_array_equal(record["values"], TIP[:, None])
    assert record["channels"].tolist() == ["tip"]


@pytest.mark.parametrize(
    "frame, keywords, message",
    [
        (pd.DataFrame({"tip": TIP}), {}, "no times"),
        (pd.DataFrame({"T": 20 + TIMES, "tip": TIP}), {}, "no times"),
        (pd.DataFrame({"time": 10 * np.arange(500), "tip": TIP}), {}, "whole numbers"),
        (pd.DataFrame({"time [weeks]": TIMES, "tip": TIP}), {}, "'weeks'"),
        (pd.DataFrame({"time": DATES.astype(str), "tip": TIP}), {}, "to_datetime"),
        (pd.DataFrame({"time": TIMES}), {}, "no channel"),
        (pd.DataFrame({"time": TIMES, "tip": [*TIP[1:], "broken"]}), {}, "column 'tip'"),
        (pd.DataFrame({"time": TIMES, "tip": TIP}), {"time": "clock"}, "no column 'clock'"),
        (pd.DataFrame({"time": TIMES, "tip": TIP}), {"channels": [1]}, "labels"),
        (pd.DataFrame({"time": TIMES, "tip": TIP}), {"inputs": pd.Series(TIP, index=TIMES + DT)}, "times differ"),
        (pd.DataFrame({"time": TIMES, "tip": TIP}), {"inputs": {"tip": -TIP}}, "Rename"),
        ({"time": TIMES, "tip": TIP[1:]}, {}, "one length"),
    ],
)
def test_a_doubtful_frame_is_refused(frame, keywords, message):
    with pytest.raises(lopinf.InputError, match=message):
        lopinf.fit(frame, **keywords)


def test_missing_values_become_nan_and_remarks_are_left_out(sent):
    frame = pd.DataFrame({"tip": pd.array([1, None, 3], dtype="Int64"), "remark": "ok"})
    with pytest.warns(lopinf.LopinfWarning, match="'remark' is left out"):
        assert_array_equal(sent(lopinf.fit, frame, dt=DT).only["values"], [[1], [np.nan], [3]])


def test_an_input_that_is_already_a_column_is_not_added_twice(sent):
    frame = pd.DataFrame({"force [N]": TIP**2, "tip": TIP}, index=TIMES)
    call = sent(lopinf.fit, frame, inputs=frame["force [N]"])
    assert call.only["channels"].tolist() == ["force", "tip"]
    assert "--inputs=force" in call.words


def test_frames_of_bare_arrays_do_not_clash(sent):
    call = sent(lopinf.fit, pd.DataFrame(TIP), dt=DT, inputs=pd.DataFrame(TIP**2))
    assert call.only["channels"].tolist() == ["0", "u1"]


def test_a_start_and_a_force_with_dates_stay_on_one_clock(sent, driven):
    call = sent(driven.predict, pd.Series(TIP, index=DATES)[100:], inputs=pd.Series(TIP, index=DATES))
    assert call.records["start"]["time"][0] - call.records["inputs"]["time"][0] == pytest.approx(1)


def test_odd_names_come_back_from_the_program():
    frame = pd.DataFrame({'a,"b" [mm]': TIP, "unused": TIP**2, "--é µ": TIP / 2, 1: 2 * TIP, (7, "z"): -TIP}, index=DATES)
    model = lopinf.fit(frame, channels=["--é µ", 'a,"b"', 1, "7.z"], units={"--é µ": "µm"}, **LINEAR)
    assert model.channels == ("--é µ", 'a,"b"', "1", "7.z")
    assert model.units == ("µm", "mm", "", "")
    assert model.modes[0].frequency_hz == pytest.approx(FREQUENCY, rel=1e-3)
