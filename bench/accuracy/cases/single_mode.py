"""Free decays of one mode, seen in one channel."""

import itertools

import numpy as np
import scipy.io

from arrays import Array
from commands import fit, predict, read_channels, read_summary
from figures import Figure, Findings
from measures import nmte, relative_error
from paths import dataset
from structures.rigs import TURN, integrate

# Each seed draws so many oscillators, since each has only one frequency and one damping ratio to hold.
DRAWS_PER_SEED = 5


def pendulum() -> Findings:
    swing = read_channels(dataset("pendulum/pendulum.csv"))
    dt = 1e-3
    seen, unseen = np.split(swing, [36668])
    prediction = predict(fit([seen], dt), unseen, dt, opening=800)
    yield Figure("last third", relative_error(unseen, prediction), 5e-2)


def sloshing() -> Findings:
    cells = scipy.io.loadmat(dataset("sloshing/xData.mat"))["xData"]
    dt = float(np.diff(cells[0, 0].ravel()).mean())
    first, unseen, third = (values.T[times.ravel() >= 1] for times, values in cells)
    prediction = predict(fit([first, third], dt), unseen, dt, opening=25)
    yield Figure("NMTE of record 2", nmte(unseen, prediction), 1.5e-2)


def long_ring_down() -> Findings:
    """One lightly damped mode over 1,250 cycles, whose frequency falls by 2%. The noise is 0.7% of the motion."""
    per_cycle = 40
    times = np.arange(50000) / per_cycle
    envelope = np.exp(-3 * times / times[-1])
    cycles = times + 0.02 * times[-1] / 6 * (1 - envelope**2)
    clean = (envelope * np.cos(2 * np.pi * cycles))[:, None]
    model = fit([clean + np.random.default_rng(0).normal(0, 0.002, clean.shape)], 1 / per_cycle)
    yield Figure("training error", float(read_summary(model)["training_error"]), 1.5e-2)


def intervals(seeds: list[int]) -> Findings:
    """How often the 90% intervals hold the frequency and the damping ratio of a hardening spring under 2% noise."""
    per_period = 30
    held = []
    for seed, draw in itertools.product(seeds, range(DRAWS_PER_SEED)):
        random = np.random.default_rng([seed, draw])
        ratio = random.uniform(0.005, 0.02)
        cubic = random.uniform(0.1, 0.4)

        def rate(_: float, y: Array) -> Array:
            q, v = y[:, :1], y[:, 1:]
            return np.hstack([v, -2 * ratio * TURN * v - TURN**2 * (q + cubic * q**3)])

        clean = integrate(rate, [[1, 0]], per_period, periods=30)[0][0, :, :1]
        model = fit([clean + random.normal(0, 0.02 * clean.std(), clean.shape)], 1 / per_period)
        mode = min(read_summary(model)["modes"], key=lambda one: abs(float(one["frequency_hz"]) - 1))
        truths = {"frequency_hz": 1, "damping_ratio": ratio}
        held.append([abs(mode[key] - truth) <= mode[f"{key}_half_width"] for key, truth in truths.items()])
    for name, share in zip(("frequencies", "damping ratios"), np.mean(held, axis=0)):
        yield Figure(f"share of {name} in their intervals", float(share), at_least=0.8, at_most=1)
