"""Structures drawn at random. Errors are on an unseen run, against its clean motion, and any seeds must do."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np

from arrays import Array
from commands import fit, fit_forced, predict, read_channels, read_summary
from figures import Figure, Findings, Note
from measures import relative_error, rms
from paths import scratch
from structures import families
from structures.rigs import Rig

Family = Callable[[np.random.Generator], Rig]

# The median and the worst error over the seeds.
TARGETS: dict[Family, tuple[float, float]] = {
    families.few_sensors: (0.02, 0.05),
    families.raw_hammer: (0.03, 0.08),
    families.shaker: (0.02, 0.1),
    families.shake_table: (0.02, 0.05),
    families.joint: (0.015, 0.03),
    families.clearance: (0.01, 0.03),
    families.two_wells: (0.02, 0.1),
    families.large_rotation: (0.005, 0.015),
    families.heated: (0.02, 0.05),
}
# A verdict misleads if it is "good" above the first error, or anything else below the second.
MAX_GOOD_ERROR = 0.15
MIN_POOR_ERROR = 0.03


@cache
def _fitted(family: Family, seed: int) -> tuple[Rig, Path]:
    rig = family(np.random.default_rng(seed))
    options = ["--quantity", rig.quantity]
    if rig.unseen.parameter is not None:
        options += ["--parameter", "warmth=" + ",".join(f"{run.parameter:g}" for run in rig.training)]
    if forced := [(run.inputs, run.outputs) for run in rig.training if run.inputs is not None]:
        return rig, fit_forced(forced, rig.dt, *options)
    return rig, fit([run.outputs for run in rig.training], rig.dt, *options)


def _predict_unseen(rig: Rig, model: Path, *options: object) -> Array:
    run = rig.unseen
    setting = [] if run.parameter is None else ["--parameter", f"warmth={run.parameter:g}"]
    return predict(model, run.outputs, rig.dt, rig.opening, *setting, *options, inputs=run.inputs)


def errors(family: Family, seeds: list[int]) -> Findings:
    found = []
    misleading = 0
    for seed in seeds:
        rig, model = _fitted(family, seed)
        error = relative_error(rig.truth, _predict_unseen(rig, model))
        found.append(error)
        is_good = read_summary(model)["verdict"] == "good"
        misleading += error > MAX_GOOD_ERROR if is_good else error < MIN_POOR_ERROR
    median_target, worst_target = TARGETS[family]
    yield Note("seeds", ", ".join(map(str, seeds)))
    yield Figure("median error", float(np.median(found)), median_target)
    yield Figure("worst error", float(np.max(found)), worst_target)
    yield Figure("misleading verdicts", misleading, 0)


def uncertainty(seeds: list[int]) -> Findings:
    """The 90% band must hold most of the true motion, and be narrow enough to say something."""
    coverage = []
    over_error = []
    over_motion = []
    for family in families.few_sensors, families.joint, families.large_rotation, families.shaker:
        for seed in seeds:
            rig, model = _fitted(family, seed)
            band = scratch("band.csv")
            error = rig.truth - _predict_unseen(rig, model, "--uncertainty", band)
            half_width = read_channels(band)
            coverage.append(np.mean(abs(error) <= half_width))
            over_error.append(rms(half_width) / rms(error))
            over_motion.append(rms(half_width) / rms(rig.truth))
    yield Figure("share of the truth in the band", float(np.mean(coverage)), at_least=0.8, at_most=1)
    yield Figure("median half-width over the error", float(np.median(over_error)), 5)
    yield Figure("median half-width over the motion", float(np.median(over_motion)), 0.08)
