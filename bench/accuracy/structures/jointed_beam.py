"""A simulated stand-in for the camera record of the paper's beam, ShakerRingdown.mat, and in its layout."""

from functools import cache
from pathlib import Path

import numpy as np
import scipy.io

from arrays import Array

DT = 2e-4
SAMPLES = 15915
FIRST_TIME = 30.21705
LENGTH_CM = 72
SPAN = np.linspace(0, 1, 206)


def _free_free_shape(wavenumber: float) -> Array:
    sigma = (np.cosh(wavenumber) - np.cos(wavenumber)) / (np.sinh(wavenumber) - np.sin(wavenumber))
    x = wavenumber * SPAN
    shape: Array = (np.cosh(x) + np.cos(x) - sigma * (np.sinh(x) + np.sin(x))) / 2
    return shape


def _first_mode() -> Array:
    """Released from rest, with 2% of its stiffness in an Iwan joint whose slip limits follow a power law."""
    substeps = 20
    dt = DT / substeps
    omega = 2 * np.pi * 80.4
    damping_ratio = 0.0014
    limits = 0.4 * ((np.arange(200) + 0.5) / 200) ** (1 / 0.8)
    q = 0.39
    v = 0.0
    sliders = np.minimum(limits, q)
    history = []
    for _ in range(SAMPLES):
        history.append(q)
        for _ in range(substeps):
            v -= dt * (2 * damping_ratio * omega * v + omega**2 * (0.98 * q + 0.02 * sliders.mean()))
            q += dt * v
            sliders = np.clip(sliders + dt * v, -limits, limits)
    return np.array(history)


@cache
def ring_down() -> Array:
    """In mm, to 0.1 µm: the first mode, a weak linear second mode, and noise."""
    times = DT * np.arange(SAMPLES)
    second_mode = 0.004 * np.exp(-3.7 * times) * np.sin(2 * np.pi * 297.7 * times)
    field = np.outer(_first_mode(), _free_free_shape(4.730041)) + np.outer(second_mode, _free_free_shape(7.853205))
    noisy: Array = field + np.random.default_rng(0).normal(0, 0.002, field.shape)
    return noisy.round(4)


def save(path: Path) -> None:
    struct = {
        "time": FIRST_TIME + DT * np.arange(SAMPLES),
        "position": LENGTH_CM * SPAN,
        "deflection_below": ring_down().T,
    }
    scipy.io.savemat(path, {"SRDdataDIC": struct})
