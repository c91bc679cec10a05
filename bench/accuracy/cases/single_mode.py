"""Free decays of one mode, seen in one channel."""

import numpy as np
import scipy.io

from commands import fit, predict, read_channels, read_summary
from figures import Figure, Findings
from measures import nmte, relative_error
from paths import dataset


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
