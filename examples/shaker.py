"""Writes shaker-random.csv and shaker-sweep.csv beside this file. It needs NumPy and SciPy.

They are simulated shaker tests of a pinned beam with three modes and a cubic spring to the ground.
Two accelerometers measure its motion, with white noise. The force is recorded exactly.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

Array = NDArray[np.float64]
Force = Callable[[float], float]

TIMES = np.arange(6144) / 1024  # s
OMEGA = 2 * np.pi * np.array([18.0, 72.0, 162.0])  # rad/s
DAMPING_RATIOS = np.array([0.02, 0.015, 0.012])
MODAL_MASS = 0.5  # kg
CUBIC_STIFFNESS = 1e9  # N/m^3
NOISE = 0.02  # m/s^2 RMS
BAND = (5.0, 300.0)  # Hz


def shapes(place: float) -> Array:
    """The modes at a place, given as a part of the beam's length."""
    return np.array([np.sin(np.pi * mode * place) for mode in (1, 2, 3)])


SHAKER = shapes(0.2)
SPRING = shapes(0.4)
SENSORS = np.array([shapes(0.2), shapes(0.85)])


def random_force(rms: float, random: np.random.Generator) -> Force:
    """A sum of sines with random phases, too close together for it to repeat within the record."""
    omega = 2 * np.pi * np.arange(*BAND, 0.125)
    phases = random.uniform(0, 2 * np.pi, len(omega))
    return lambda time: float(rms * np.sqrt(2 / len(omega)) * np.cos(omega * time + phases).sum())


def swept_force(amplitude: float) -> Force:
    """A sine whose frequency rises through the band at a constant number of octaves a second."""
    rate = np.log(BAND[1] / BAND[0]) / TIMES[-1]
    return lambda time: float(amplitude * np.sin(2 * np.pi * BAND[0] * np.expm1(rate * time) / rate))


def write(name: str, force: Force, random: np.random.Generator) -> None:
    def rates(time: float, state: Array) -> Array:
        position, velocity = np.split(state, 2)
        load = SHAKER * force(time) - SPRING * CUBIC_STIFFNESS * (SPRING @ position) ** 3
        acceleration = load / MODAL_MASS - 2 * DAMPING_RATIOS * OMEGA * velocity - OMEGA**2 * position
        return np.concatenate([velocity, acceleration])

    states = solve_ivp(rates, TIMES[[0, -1]], np.zeros(6), "DOP853", TIMES, rtol=1e-9, atol=1e-12).y.T
    clean = np.array([SENSORS @ rates(time, state)[3:] for time, state in zip(TIMES, states)])
    table = np.column_stack([TIMES, [force(time) for time in TIMES], clean + random.normal(0, NOISE, clean.shape)])
    header = "time [s],force [N],a1 [m/s^2],a2 [m/s^2]"
    np.savetxt(
        Path(__file__).with_name(name), table, ["%.11g", "%.4f", "%.3f", "%.3f"], ",", header=header, comments=""
    )


if __name__ == "__main__":
    generator = np.random.default_rng(0)
    write("shaker-random.csv", random_force(4.0, generator), generator)
    write("shaker-sweep.csv", swept_force(0.3), generator)
