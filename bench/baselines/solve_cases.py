"""Integrates a model with ridge terms from many starts by solve_ivp, as loosely as still matches a given result.

usage: solve_cases.py MODEL.npz OURS.npy VELOCITIES.npy STEP
OURS.npy is cases x rows x coordinates. Prints its error, then the least time of SciPy at no larger error.
"""

import sys
import time

import numpy as np
from scipy.integrate import solve_ivp

model, ours, velocities = (np.load(path) for path in sys.argv[1:4])
times = float(sys.argv[4]) * np.arange(ours.shape[1])
rank, directions = ours.shape[2], model["term1_directions"]
linear = np.linalg.solve(model["mass"], model["stiffness"])
cubic = np.linalg.solve(model["mass"], directions.T * model["term1_coefficients"][:, 1])


def rate(_: float, y: np.ndarray) -> np.ndarray:
    return np.concatenate([y[rank:], -linear @ y[:rank] - cubic @ (directions @ y[:rank]) ** 3])


def solve(tolerance: float) -> np.ndarray:
    starts = np.c_[np.zeros_like(velocities), velocities]
    runs = (solve_ivp(rate, times[[0, -1]], y, "DOP853", times, rtol=tolerance, atol=tolerance / 100) for y in starts)
    return np.array([run.y[:rank].T for run in runs])


exact = solve(1e-13)
target = np.linalg.norm(ours - exact) / np.linalg.norm(exact)
for tolerance in 10 ** np.arange(-4, -12.5, -0.5):
    started = time.process_time()
    result = solve(tolerance)
    seconds = time.process_time() - started
    if np.linalg.norm(result - exact) / np.linalg.norm(exact) <= target:
        break
print(target, seconds, tolerance)
