"""Public records of what test labs measure: forces, few sensors, joints and raw files."""

from pathlib import Path

import h5py
import numpy as np
import scipy.io
from scipy import signal

from arrays import Array
from commands import fit, fit_files, fit_forced, predict, read_summary
from figures import Figure, Findings
from measures import nmte, relative_error, rms
from paths import dataset


def silverbox() -> Findings:
    """An electronic Duffing oscillator, with the benchmark's own split."""
    data = scipy.io.loadmat(dataset("silverbox/SNLS80mV.mat"))
    dt = 1 / 610.35
    opening = 50
    inputs = data["V1"].reshape(-1, 1)
    outputs = data["V2"].reshape(-1, 1)
    training = slice(40650, 105712)
    model = fit_forced([(inputs[training], outputs[training])], dt)
    for name, part, target in ("multisine", slice(105712, 127400), 0.33), ("arrow", slice(100, 40575), 0.45):
        error = outputs[part] - predict(model, outputs[part], dt, opening, inputs=inputs[part])
        yield Figure(f"{name}, RMS error in mV", 1e3 * rms(error[opening:]), target)


def bouc_wen() -> Findings:
    """A simulated oscillator with hysteresis."""

    def read(file: str, name: str) -> tuple[Array, Array]:
        with h5py.File(dataset(f"bouc-wen/{file}")) as data:
            return data[name]["u"][:], data[name]["y"][:]

    dt = 1 / 750
    model = fit_forced([read("train.h5", "multisine")], dt)
    for name in "multisine", "sinesweep":
        inputs, outputs = read("test.h5", name)
        error = outputs - predict(model, outputs, dt, opening=50, inputs=inputs)
        yield Figure(f"{name}, RMS error in µm", 1e6 * rms(error), 5)


def steering_mirror() -> Findings:
    """Three voltages in and three displacements out."""

    def read(part: str) -> list[tuple[Array, Array]]:
        """The first period of each realisation."""
        inputs = np.load(dataset(f"steering-mirror/u_200mV_{part}.npy")).astype(float)
        outputs = np.load(dataset(f"steering-mirror/y_200mV_{part}.npy")).astype(float)
        return [(inputs[:, :, k, 0], outputs[:, :, k, 0]) for k in range(inputs.shape[2])]

    dt = 1 / 6400
    opening = 100
    model = fit_forced(read("train"), dt)
    errors = []
    for inputs, outputs in read("test"):
        error = outputs - predict(model, outputs, dt, opening, inputs=inputs)
        errors += [rms(channel[opening:]) for channel in error.T]
    yield Figure("mean RMS error in µm", 1e6 * float(np.mean(errors)), 0.18)


def _double_beam_hits() -> tuple[list[Array], float]:
    cells = scipy.io.loadmat(dataset("double-beam/data.mat"))["xData"]
    return [row[1].T for row in cells], float(np.diff(cells[0, 0].ravel()).mean())


def double_beam() -> Findings:
    """Twelve hits on a jointed beam with two modes, seen by one vibrometer."""
    records, dt = _double_beam_hits()
    held_out = (1, 5, 9)
    model = fit([record for k, record in enumerate(records) if k not in held_out], dt, "--quantity", "velocity")
    errors = [nmte(records[k], predict(model, records[k], dt, opening=94)) for k in held_out]
    yield Figure("NMTE", float(np.mean(errors)), 1.17e-2)


def mimicking_pairs() -> Findings:
    """On these six hits of the double beam, a pair of linear modes fits a little better than each true mode."""
    records, dt = _double_beam_hits()
    model = fit([records[k] for k in (0, 2, 3, 7, 10, 11)], dt, "--quantity", "velocity")
    yield Figure("rank", read_summary(model)["rank"], 2, 2)


def _worst_frequency_error(model: Path, expected: list[float]) -> float:
    found = np.array([mode["frequency_hz"] for mode in read_summary(model)["modes"]])
    return max(float(abs(found / hertz - 1).min()) for hertz in expected)


def hammer() -> Findings:
    """The first half of the file as it was saved. The sensor's drift is filtered from both sides of the comparison."""
    path = dataset("hammer/case1.mat")
    sampling_rate = 1280
    model = fit_files(
        path, "--var", "Time_chan_2", "--time", "Time_domain", "--quantity", "acceleration", "--until", 1.6
    )
    yield Figure("worst of three frequencies", _worst_frequency_error(model, [33.77, 212.1, 579.0]), 5e-3)

    record = scipy.io.loadmat(path)["Time_chan_2"].reshape(-1, 1)[26:]
    prediction = predict(model, record, 1 / sampling_rate, opening=120)
    high_pass = signal.butter(4, 10, "high", fs=sampling_rate, output="sos")
    filtered = [signal.sosfiltfilt(high_pass, motion, axis=0) for motion in (record, prediction)]
    yield Figure("whole record", relative_error(*filtered), 0.1)


def ship_roll() -> Findings:
    """Trained on a whole file, in which the ship lies still and is heeled by hand before it is let go."""
    model = fit_files(dataset("ship-roll/model_test_21337.csv"), "--channels", "phi")
    times, roll = np.loadtxt(dataset("ship-roll/model_test_21338.csv"), delimiter=",", skiprows=1, usecols=(0, 4)).T
    dt = 0.01
    released = 11.7
    record = np.interp(np.arange(released, times[-1], dt), times, roll)[:, None]
    yield Figure("another run", relative_error(record, predict(model, record, dt, opening=250)), 5e-2)
