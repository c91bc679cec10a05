"""The parts of a simulated test rig: its integrator, its loads and its noisy measurements.

Times are in periods of the first mode while simulating, and are scaled to a random frequency afterwards.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from arrays import Array

TURN = 2 * np.pi
# Of a beam's first modes, between soft clamps.
FREQUENCY_RATIOS = [1, 2.76, 5.4, 8.93]


@dataclass
class Run:
    outputs: Array
    inputs: Array | None = None
    parameter: float | None = None


@dataclass
class Rig:
    """Noisy training runs, and an unseen run whose clean motion is `truth`."""

    training: list[Run]
    unseen: Run
    truth: Array
    dt: float
    opening: int
    quantity: str


@dataclass
class Beam:
    """The angular frequency and the damping coefficient of each mode."""

    omega: Array
    damping: Array

    def shapes(self, *places: float) -> Array:
        """A row for each place along the span, and a column for each mode."""
        shapes: Array = np.sin(np.pi * np.outer(places, 1 + np.arange(len(self.omega))))
        return shapes


def random_beam(random: Generator, modes: int) -> Beam:
    omega = TURN * np.array(FREQUENCY_RATIOS[:modes]) * np.r_[1, random.uniform(0.93, 1.07, modes - 1)]
    return Beam(omega, 2 * omega * random.uniform(0.004, 0.012, modes))


def integrate(
    rate: Callable[[float, Array], Array], start: ArrayLike, per_period: int, periods: int, substeps: int = 8
) -> tuple[Array, Array]:
    """Runge-Kutta on y' = rate(t, y), a row of `start` for each run. Returns y and y' as (run, sample, state)."""
    h = 1 / per_period / substeps
    y = np.array(start, float)
    states = []
    rates = []
    for step in range(per_period * periods * substeps):
        t = step * h
        k1 = rate(t, y)
        if step % substeps == 0:
            states.append(y)
            rates.append(k1)
        k2 = rate(t + h / 2, y + h / 2 * k1)
        k3 = rate(t + h / 2, y + h / 2 * k2)
        k4 = rate(t + h, y + h * k3)
        y = y + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
    return np.stack(states, 1), np.stack(rates, 1)


def measure(
    random: Generator,
    clean: Array,
    per_period: int,
    opening_periods: int,
    noise: float = 0.01,
    inputs: Array | None = None,
    parameters: Array | None = None,
    quantity: str = "displacement",
) -> Rig:
    """`clean` is (run, sample, channel), and its last run is the unseen one."""
    noisy = clean + random.normal(0, noise * clean.std(), clean.shape)
    runs = [
        Run(outputs, None if inputs is None else inputs[k], None if parameters is None else parameters[k])
        for k, outputs in enumerate(noisy)
    ]
    hertz = 10 ** random.uniform(0, 2.5)
    return Rig(runs[:-1], runs[-1], clean[-1], 1 / per_period / hertz, opening_periods * per_period, quantity)


def multisine(random: Generator, low: float, high: float, lines: int = 300) -> Callable[[float], float]:
    """A random signal of unit RMS, as a function of time."""
    omega = TURN * np.sort(random.uniform(low, high, lines))
    phase = random.uniform(0, TURN, lines)
    return lambda t: float(np.sqrt(2 / lines) * np.cos(omega * t + phase).sum())


def swept_sine(low: float, high: float, periods: float) -> Callable[[float], float]:
    return lambda t: float(np.sin(TURN * (low + (high - low) * t / periods / 2) * t))


def sample(load: Callable[[float], Array], per_period: int, periods: int) -> Array:
    """`load` gives a value for each run. Returns (run, sample, input)."""
    return np.array([load(k / per_period) for k in range(per_period * periods)]).T[..., None]
