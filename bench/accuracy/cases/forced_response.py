"""A model of free sloshing against the forced responses that Bäuerlein and Avila measured."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from commands import fit_files, read_summary
from figures import Figure, Findings, Note
from paths import dataset, scratch
from program import ProgramError, lopinf

# In percent, as in the names of the files, with the largest last.
STROKES = [0.09, 0.17, 0.32]
# Hertz for a frequency of 1 in the files, which is 7.8 rad/s.
FREQUENCY_UNIT = 1.241408


def _respond(model: Path, measurements: list[Path]) -> tuple[Any, str]:
    """The summary, and the warnings."""
    out = scratch("response")
    options = ["--shaken", "--measured", *measurements, "--measured-unit", FREQUENCY_UNIT]
    warnings = lopinf("response", model, *options, "--out", out).stderr
    return read_summary(out), warnings


def _misfit(scored: Any) -> float:
    """The program writes null where most points have no stable response to compare with."""
    return math.inf if scored["median_misfit"] is None else float(scored["median_misfit"])


def _without_phase(measurement: Path) -> Path:
    copy = scratch(measurement.name)
    np.savetxt(copy, np.loadtxt(measurement, skiprows=1, usecols=(0, 1)))
    return copy


def _largest_amplitude(warnings: str) -> str:
    """The program gives it only in the warning that the response is an extrapolation."""
    if "training range" not in warnings:
        return "about the training range at most"
    if found := re.search(r"[\d.]+ times the training range", warnings):
        return found[0]
    raise ProgramError(f"the warning does not say by how much the training range is left: {warnings.strip()}")


def sloshing() -> Findings:
    measurements = [dataset(f"sloshing/Measurements_A={stroke}%.txt") for stroke in STROKES]
    model = fit_files(dataset("sloshing/xData.mat"), "--from", 1)

    summary, warnings = _respond(model, measurements)
    for stroke, level in zip(STROKES, summary["levels"], strict=True):
        yield Figure(f"median error at {stroke}%", _misfit(level))
        yield Figure(f"relative force at {stroke}%", float(level["relative_force"]))
    yield Figure("median error", _misfit(summary), 0.1)

    frequencies, amplitudes = np.loadtxt(measurements[-1], skiprows=1, usecols=(0, 1), unpack=True)
    measured_peak = FREQUENCY_UNIT * frequencies[amplitudes.argmax()]
    predicted_peak = summary["levels"][-1]["peak_frequency_hz"]
    yield Figure("error of the highest peak frequency", float(predicted_peak / measured_peak - 1))
    yield Note("largest amplitude", _largest_amplitude(warnings))

    summary, _ = _respond(model, [_without_phase(measurement) for measurement in measurements])
    yield Figure(f"without phase, median error at {STROKES[-1]}%", _misfit(summary["levels"][-1]))
    yield Figure("without phase, median error", _misfit(summary))
