"""Records of a linear oscillator, from its exact solution."""

import numpy as np

DT = 0.01
FREQUENCY = 3.0
DAMPING = 0.02
MASS = 2.0
SHAPE = np.array([1.0, 0.5])
NAMES = ["tip", "mid"]
TIMES = DT * np.arange(500)

# With these a fit has nothing to search for, and is quick.
LINEAR = {"rank": 1, "terms": []}


def decay(times=TIMES, frequency=FREQUENCY):
    """Released from a displacement of one."""
    omega = 2 * np.pi * frequency
    root = np.sqrt(1 - DAMPING**2)
    return np.exp(-DAMPING * omega * times) * (np.cos(omega * root * times) + DAMPING / root * np.sin(omega * root * times))


def free(times=TIMES):
    return np.outer(decay(times), SHAPE)


def sines(frequencies, times=TIMES):
    """A sum of sine forces of 1 N, and the motion of the mass under it from rest."""
    omega = 2 * np.pi * FREQUENCY
    pole = omega * (-DAMPING + 1j * np.sqrt(1 - DAMPING**2))
    drives = 2 * np.pi * np.array(frequencies)
    gains = 1 / (MASS * (omega**2 - drives**2 + 2j * DAMPING * omega * drives))
    waves = np.exp(1j * np.outer(times, drives))
    position = gains.imag.sum()
    velocity = (1j * drives * gains).imag.sum()
    transient = (position + 1j * (pole.real * position - velocity) / pole.imag) * np.exp(pole * times)
    return waves.imag.sum(axis=1), (waves @ gains).imag - transient.real


def relative_error(found, true):
    assert found.shape == true.shape
    return np.linalg.norm(found - true) / np.linalg.norm(true)
