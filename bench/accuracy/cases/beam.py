"""The paper's jointed beam: frequency and damping as the motion decays beyond the training data."""

import numpy as np
import scipy.io
from scipy import signal

from arrays import Array
from commands import fit, predict
from figures import Figure, Findings
from measures import frequency_and_damping
from paths import dataset
from structures import jointed_beam

# Of the first mode. The opening is one period of it.
HERTZ = 80


def _ring_down(record: Array, dt: float, seen_until: float, times: list[float], *options: object) -> Findings:
    model = fit([record[: round(seen_until / dt)]], dt, *options)
    prediction = predict(model, record, dt, opening=round(1 / HERTZ / dt))
    shape = np.linalg.svd(record, full_matrices=False)[2][0]
    truth = frequency_and_damping(record @ shape, dt, times)
    learned = frequency_and_damping(prediction @ shape, dt, times)
    frequency, damping = abs(learned / truth - 1).max(0)
    yield Figure("worst frequency error", float(frequency), 1e-3)
    yield Figure("worst damping error", float(damping), 0.15)


def simulated() -> Findings:
    yield from _ring_down(jointed_beam.ring_down(), jointed_beam.DT, 1.02, [0.6, 1.2, 1.8, 2.4, 2.8])


def measured() -> Findings:
    """One accelerometer after a hammer blow, filtered to the first mode."""
    data = scipy.io.loadmat(dataset("brake-reuss/HammerImpact.mat"), simplify_cells=True)["HIdata"]
    sampling_rate = 12800
    band = signal.butter(3, [50, 130], "band", fs=sampling_rate, output="sos")
    ringing = (data["time"] >= 0.2) & (data["time"] <= 4.8)
    record = signal.sosfiltfilt(band, data["acc3"])[ringing, None]
    yield from _ring_down(record, 1 / sampling_rate, 1.5, [0.6, 1.4, 2.2, 3.0, 4.0], "--quantity", "acceleration")
