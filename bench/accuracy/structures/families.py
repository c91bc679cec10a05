"""Families of test rigs. Each seed draws another structure, so the order of the draws is part of the benchmark."""

import numpy as np
from numpy.random import Generator

from arrays import Array
from structures.rigs import TURN, Rig, integrate, measure, multisine, random_beam, sample, swept_sine

# Along the span, where a beam has three displacement sensors.
SENSORS = (0.2, 0.45, 0.8)


def few_sensors(random: Generator) -> Rig:
    """Four modes and a local hardening spring, struck at three places, seen by one accelerometer."""
    beam = random_beam(random, 4)
    spring = beam.shapes(random.uniform(0.3, 0.45))[0]
    cubic = TURN**2 * random.uniform(0.1, 0.25)

    def rate(_: float, y: Array) -> Array:
        q, v = y[:, :4], y[:, 4:]
        return np.hstack([v, -beam.damping * v - beam.omega**2 * q - cubic * np.outer((q @ spring) ** 3, spring)])

    hits = TURN * beam.shapes(0.42, 0.3, 0.58, 0.37) * np.c_[[1, 1.1, 0.6, 0.85]] * [1, 0.6, 0.3, 0.15]
    _, rates = integrate(rate, np.c_[0 * hits, hits], per_period=80, periods=50, substeps=4)
    sensor = beam.shapes(random.uniform(0.1, 0.18))
    return measure(random, rates[..., 4:] @ sensor.T, per_period=80, opening_periods=3, quantity="acceleration")


def raw_hammer(random: Generator) -> Rig:
    """Three modes and two accelerometers, as recorded: quiet, then the blow, with each run's own offset and drift."""
    beam = random_beam(random, 3)
    spring = beam.shapes(random.uniform(0.3, 0.45))[0]
    cubic = TURN**2 * random.uniform(0.1, 0.25)
    blows = beam.shapes(0.42, 0.3, 0.37) * np.c_[[1, 1.1, 0.85]]
    onsets = np.r_[random.uniform(3, 8, 2), 0]

    def rate(t: float, y: Array) -> Array:
        q, v = y[:, :3], y[:, 3:]
        pulse = np.sin(np.pi * np.clip((t - onsets) / 0.2, 0, 1)) * TURN * np.pi / 0.4
        hardening = cubic * np.outer((q @ spring) ** 3, spring)
        return np.hstack([v, pulse[:, None] * blows - beam.damping * v - beam.omega**2 * q - hardening])

    _, rates = integrate(rate, np.zeros((3, 6)), per_period=60, periods=60, substeps=4)
    clean = rates[..., 3:] @ beam.shapes(0.15, 0.72).T
    rig = measure(random, clean, per_period=60, opening_periods=3, quantity="acceleration")
    for run in rig.training:
        offset, drift = random.normal(0, 0.2 * clean.std(), (2, 2))
        run.outputs = run.outputs + offset + np.outer(np.exp(-np.linspace(0, 2, len(run.outputs))), drift)
    after_blow = 20
    rig.unseen.outputs = rig.unseen.outputs[after_blow:]
    rig.truth = rig.truth[after_blow:]
    return rig


def joint(random: Generator) -> Rig:
    """Two modes and a bolted joint of twelve sliders, each a spring in series with dry friction."""
    beam = random_beam(random, 2)
    direction = np.array([1, random.uniform(0.5, 1.2)])
    stiffness = TURN**2 * random.uniform(0.1, 0.25)
    limits = random.uniform(0.8, 1.5) * ((np.arange(12) + 0.5) / 12) ** random.uniform(1, 2)

    def rate(_: float, y: Array) -> Array:
        q, v, z = y[:, :2], y[:, 2:4], y[:, 4:]
        slip = (v @ direction)[:, None]
        stuck = 1 - (z * slip > 0) * np.minimum(abs(z) / limits, 1.2) ** 8
        friction = stiffness * np.outer(z.mean(1), direction)
        return np.hstack([v, -beam.damping / 3 * v - beam.omega**2 * q - friction, slip * stuck])

    hits = TURN * np.array([[1, 0.5], [0.5, -0.9], [0.9, 0.1], [0.7, 0.6]])
    states, _ = integrate(rate, np.c_[0 * hits, hits, np.zeros((4, 12))], per_period=40, periods=50, substeps=16)
    return measure(random, states[..., :2] @ beam.shapes(*SENSORS).T, per_period=40, opening_periods=1)


def clearance(random: Generator) -> Rig:
    """Two modes, and a stop on one side that is met at large amplitude only."""
    beam = random_beam(random, 2)
    stop = beam.shapes(random.uniform(0.35, 0.45))[0]
    gap = random.uniform(0.25, 0.45)
    stiffness = TURN**2 * random.uniform(1, 3)

    def rate(_: float, y: Array) -> Array:
        q, v = y[:, :2], y[:, 2:]
        contact = stiffness * np.outer(np.maximum(q @ stop - gap, 0), stop)
        return np.hstack([v, -1.5 * beam.damping * v - beam.omega**2 * q - contact])

    hits = TURN * np.array([[-1, 0.4], [0.7, -0.6], [-0.85, -0.2]])
    states, _ = integrate(rate, np.c_[0 * hits, hits], per_period=50, periods=30)
    return measure(random, states[..., :2] @ beam.shapes(*SENSORS).T, per_period=50, opening_periods=1)


def two_wells(random: Generator) -> Rig:
    """A buckled beam that snaps through a few times, and comes to rest on either side."""
    second_stiffness = (TURN * random.uniform(2.2, 2.9)) ** 2
    tilt = random.uniform(-0.03, 0.03)
    damping = TURN * random.uniform(0.04, 0.06)

    def rate(_: float, y: Array) -> Array:
        q, v = y[:, :2], y[:, 2:]
        stretch = TURN**2 / 2 * (q[:, :1] ** 2 + 4 * q[:, 1:] ** 2 - 1)
        return np.hstack([v, -damping * v - stretch * q * [1, 4] - q * [0, second_stiffness] + [TURN**2 * tilt, 0]])

    starts = np.array([[2, 0.1], [-1.9, 0.15], [1.65, -0.1], [-1.55, 0.05], [1.8, 0.08]])
    states, _ = integrate(rate, np.c_[starts, 0 * starts], per_period=50, periods=20)
    shapes = random_beam(random, 2).shapes(*SENSORS)
    return measure(random, states[..., :2] @ shapes.T, per_period=50, opening_periods=1, noise=0.003)


def large_rotation(random: Generator) -> Rig:
    """A cantilever of four rigid links, released with its tip turned by about 60 degrees. A camera gives x and y."""
    masses = random.uniform(0.7, 1.3, 4)
    mass_beyond = np.cumsum(masses[::-1])[::-1]
    inertia = mass_beyond[np.maximum.outer(range(4), range(4))]
    bend = np.eye(4) - np.eye(4, k=-1)
    stiffness = bend.T @ bend
    stiffness *= TURN**2 / np.linalg.eigvals(np.linalg.solve(inertia, stiffness)).real.min()

    def rate(_: float, y: Array) -> Array:
        angle, spin = y[:, :4], y[:, 4:]
        between = angle[:, :, None] - angle[:, None]
        torque = -(inertia * np.sin(between) * spin[:, None] ** 2).sum(2) - (angle + 0.004 * spin) @ stiffness
        return np.hstack([spin, np.linalg.solve(inertia * np.cos(between), torque[..., None])[..., 0]])

    shapes = np.array([[4, 3, 2, 1], [4, 2.6, 1.2, 0.3], [4, 2.8, 1.6, 0.6]]).cumsum(1)
    starts = shapes / shapes[:, -1:] * np.c_[[1.05, -0.8, 0.92]]
    states, _ = integrate(rate, np.c_[starts, 0 * starts], per_period=60, periods=25, substeps=12)
    angles = states[..., :4]
    places = np.concatenate([np.cumsum(np.cos(angles) - 1, 2), np.cumsum(np.sin(angles), 2)], 2)
    return measure(random, places, per_period=60, opening_periods=1, noise=0.002)


def shaker(random: Generator) -> Rig:
    """Three modes and an asymmetric spring under random force, seen by two accelerometers. Tried on a swept sine."""
    beam = random_beam(random, 3)
    spring, drive = beam.shapes(random.uniform(0.3, 0.45), random.uniform(0.15, 0.25))
    quadratic = TURN**2 * random.uniform(-0.06, 0.06)
    cubic = TURN**2 * random.uniform(0.05, 0.12)
    signals = [multisine(random, 0.4, 7), multisine(random, 0.4, 7), swept_sine(0.6, 6.5, periods=120)]

    def load(t: float) -> Array:
        return TURN**2 * np.array([level * signal(t) for level, signal in zip((0.45, 0.7, 0.4), signals)])

    def rate(t: float, y: Array) -> Array:
        q, v = y[:, :3], y[:, 3:]
        stretch = q @ spring
        nonlinear = np.outer(quadratic * stretch**2 + cubic * stretch**3, spring)
        return np.hstack([v, np.outer(load(t), drive) - 3 * beam.damping * v - beam.omega**2 * q - nonlinear])

    _, rates = integrate(rate, np.zeros((3, 6)), per_period=60, periods=120, substeps=4)
    inputs = sample(load, per_period=60, periods=120)
    outputs = rates[..., 3:] @ beam.shapes(0.28, 0.85).T
    return measure(random, outputs, per_period=60, opening_periods=0, inputs=inputs, quantity="acceleration")


def shake_table(random: Generator) -> Rig:
    """A frame of three storeys with a bumper under the top floor. Base and floors carry accelerometers."""
    drift = np.eye(3) - np.eye(3, k=-1)
    springs = random.uniform(0.8, 1.2, 3)
    springs *= TURN**2 / np.linalg.eigvalsh(drift.T * springs @ drift)[0]
    gap = random.uniform(0.08, 0.14)
    signals = [multisine(random, 0.4, 5) for _ in range(3)]

    def base(t: float) -> Array:
        return TURN**2 * np.array([level * signal(t) for level, signal in zip((0.12, 0.3, 0.22), signals)])

    def rate(t: float, y: Array) -> Array:
        q, v = y[:, :3], y[:, 3:]
        storey = q @ drift.T
        shear = springs * (storey + 0.005 * v @ drift.T + np.maximum(storey - gap, 0) * [0, 0, 1.5])
        return np.hstack([v, -shear @ drift - base(t)[:, None]])

    _, rates = integrate(rate, np.zeros((3, 6)), per_period=50, periods=120, substeps=6)
    inputs = sample(base, per_period=50, periods=120)
    outputs = rates[..., 3:] + inputs
    return measure(random, outputs, per_period=50, opening_periods=0, inputs=inputs, quantity="acceleration")


def heated(random: Generator) -> Rig:
    """A clamped beam that softens as it warms, recorded at 20, 40 and 60 degrees and tried at 50."""
    beam = random_beam(random, 2)
    warmth = np.array([20.0, 40, 60, 50])
    softening = random.uniform(0.008, 0.014)
    cubic = TURN**2 * random.uniform(0.2, 0.5)

    def rate(_: float, y: Array) -> Array:
        q, v = y[:, :2], y[:, 2:]
        tension = cubic * (q[:, :1] ** 2 + 4 * q[:, 1:] ** 2) - TURN**2 * softening * (warmth[:, None] - 20)
        return np.hstack([v, -beam.damping * v - (beam.omega**2 + tension * [1, 4]) * q])

    starts = np.array([[1, 0.15], [0.9, -0.2], [1, 0.1], [0.8, 0.15]])
    states, _ = integrate(rate, np.c_[starts, 0 * starts], per_period=40, periods=30)
    outputs = states[..., :2] @ beam.shapes(*SENSORS).T
    return measure(random, outputs, per_period=40, opening_periods=1, parameters=warmth)
