"""The paper's rod and membrane, by Newmark's average-acceleration rule.

Both start at q = 0, with a velocity in their first three mass-normalised modes.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.linalg
from scipy import sparse
from scipy.sparse.linalg import splu

from arrays import Array

ROD_DT = 1e-3
MEMBRANE_DT = 5e-3
MODAL_VELOCITIES = (0.1, 0.025, 0.05)
# As printed, the rod is nearly linear. These multiples of the start reproduce the paper's errors of linear models.
ROD_SCALE = 8.0
MEMBRANE_SCALE = 3.0
MAX_NEWTON_ITERATIONS = 100
# Factoring the tangent costs far more than an iteration.
ITERATIONS_PER_TANGENT = 4


def rod(
    starts: Sequence[tuple[float, float, float]] = (MODAL_VELOCITIES,), steps: int = 16000, cubic: float = 2.62e5
) -> list[Array]:
    """64 masses between two walls, with seven cubic springs. One record for each triple of modal velocities."""
    n = 64
    mass = 1.56e-2
    stiffness = 65.0 * (2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1))
    stretch = (np.eye(n, k=1) - np.eye(n))[21:28].T
    modes = scipy.linalg.eigh(stiffness, mass * np.eye(n))[1][:, :3]
    h = ROD_DT**2 / 4
    inverse = np.linalg.inv(mass * np.eye(n) + h * stiffness)

    v = ROD_SCALE * np.array(starts) @ (modes * np.sign(modes[0])).T
    q = np.zeros_like(v)
    a = np.zeros_like(v)
    history = [q]
    for _ in range(steps):
        q = q + ROD_DT * v + h * a
        v = v + ROD_DT / 2 * a
        linear = q @ stiffness
        previous = np.inf
        while abs(a - previous).max() > 1e-12 * abs(a).max():
            previous = a
            a = -(linear + cubic * ((q + h * a) @ stretch) ** 3 @ stretch.T) @ inverse
        q = q + h * a
        v = v + ROD_DT / 2 * a
        history.append(q)
    return list(np.stack(history, 1))


def membrane(steps: int = 7000) -> Array:
    """20 x 12 free nodes, x fastest, clamped along x = 0 and y = 0. Each spring has a cubic spring and damper too."""
    nx, ny = 20, 12
    n = nx * ny
    dt = MEMBRANE_DT
    h = dt**2 / 4
    along_x = sparse.kron(sparse.eye(ny), sparse.eye(nx) - sparse.eye(nx, k=-1))
    along_y = sparse.kron(sparse.eye(ny) - sparse.eye(ny, k=-1), sparse.eye(nx))
    stretch = sparse.vstack([along_x, along_y]).tocsr()
    spread = stretch.T.tocsr()
    stiffness = (n * 2 / 21**2 * along_x.T @ along_x + n * 0.5 / 13**2 * along_y.T @ along_y).tocsr()
    mass = sparse.eye(n) / n
    damping = 1e-4 * stiffness
    cubic = 0.02 * n**1.5
    modes = scipy.linalg.eigh(stiffness.toarray(), mass.toarray())[1][:, :3]

    def force(q: Array, v: Array) -> Array:
        total: Array = damping @ v + stiffness @ q + cubic * (spread @ ((stretch @ q) ** 3 + (stretch @ v) ** 3))
        return total

    def factored_tangent(q: Array, v: Array) -> Any:
        slopes = 3 * cubic * (h * (stretch @ q) ** 2 + dt / 2 * (stretch @ v) ** 2)
        return splu((mass + dt / 2 * damping + h * stiffness + spread @ sparse.diags(slopes) @ stretch).tocsc())

    q = np.zeros(n)
    v = (modes * np.sign(modes[-1])) @ (MEMBRANE_SCALE * np.array(MODAL_VELOCITIES))
    a = -n * force(q, v)
    history = [q]
    for _ in range(steps):
        q = q + dt * v + h * a
        v = v + dt / 2 * a
        for iteration in range(MAX_NEWTON_ITERATIONS):
            if iteration % ITERATIONS_PER_TANGENT == 0:
                factors = factored_tangent(q + h * a, v + dt / 2 * a)
            change = factors.solve(a / n + force(q + h * a, v + dt / 2 * a))
            a = a - change
            if abs(change).max() <= 1e-10 * abs(a).max():
                break
        else:
            raise ArithmeticError("Newton's method did not converge")
        q = q + h * a
        v = v + dt / 2 * a
        history.append(q)
    return np.array(history)
