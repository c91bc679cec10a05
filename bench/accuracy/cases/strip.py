"""A clamped steel strip, simulated with CalculiX. Models learn from its release from a load of 12 N."""

import numpy as np

from arrays import Array
from commands import fit, predict, read_channels
from figures import Figure, Findings
from measures import relative_error, rms
from paths import EXAMPLES, dataset

DT = 1e-4
OPENING = 60


def _record(load: str) -> Array:
    return read_channels(EXAMPLES / f"strip-{load}.csv")


def unseen_error(*options: object) -> float:
    model = fit([_record("12N")[:1000]], DT, *options)
    unseen = _record("8N")
    return relative_error(unseen, predict(model, unseen, DT, OPENING))


def unseen_load() -> Findings:
    yield Figure("unseen load", unseen_error(), 1.5e-2)


def noise() -> Findings:
    """Noise of 2% of the record's RMS, a static offset, and millimetres in place of metres."""
    random = np.random.default_rng(1)
    seen = 1e3 * _record("12N")
    unseen = 1e3 * _record("8N")
    offset = random.normal(0, 0.3, seen.shape[1])
    level = 0.02 * rms(seen)
    model = fit([seen + offset + random.normal(0, level, seen.shape)], DT)
    prediction = predict(model, unseen + offset + random.normal(0, level, unseen.shape), DT, OPENING)
    yield Figure("unseen load", relative_error(unseen, prediction - offset), 3e-2)


def bounded() -> Findings:
    model = fit([_record("12N")], DT)
    large = 10 * _record("12N")
    peak = abs(predict(model, large, DT, opening=12)).max() / abs(large).max()
    yield Figure("peak from ten times the training amplitude, over its start", float(peak), 2)


def steady() -> Findings:
    """A load at another place. Neither the seed nor a higher rank may spoil the model."""
    elsewhere = read_channels(dataset("strip/strip-elsewhere.csv"))
    target = 2e-2
    errors = []
    for options in "", "--seed 1", "--seed 2", "--rank 6", "--rank 8":
        model = fit([_record("12N")], DT, *options.split())
        errors.append(relative_error(elsewhere, predict(model, elsewhere, DT, OPENING)))
        yield Figure(options or "no options", errors[-1], target)
    yield Figure("worst of five fits", float(np.max(errors)), target)
