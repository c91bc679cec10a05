"""How errors are measured."""

import numpy as np
from scipy import signal

from arrays import Array

# Seconds on either side: 24 cycles of the beam in all, which average out the noise.
HALF_WINDOW = 0.15


def relative_error(truth: Array, prediction: Array) -> float:
    return float(np.linalg.norm(truth - prediction) / np.linalg.norm(truth))


def nmte(truth: Array, prediction: Array) -> float:
    """SSMLearn's normalised mean trajectory error: the mean error over time, relative to the largest state."""
    return float(np.linalg.norm(truth - prediction, axis=1).mean() / np.linalg.norm(truth, axis=1).max())


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def frequency_and_damping(channel: Array, dt: float, centres: list[float]) -> Array:
    """A row of hertz and damping ratio around each of some times, from the analytic signal."""
    analytic = signal.hilbert(channel)
    times = dt * np.arange(len(channel))
    rows = []
    for centre in centres:
        near = abs(times - centre) < HALF_WINDOW
        omega = np.polyfit(times[near], np.unwrap(np.angle(analytic[near])), 1)[0]
        decay = -np.polyfit(times[near], np.log(abs(analytic[near])), 1)[0]
        rows.append((omega / 2 / np.pi, decay / omega))
    return np.array(rows)
