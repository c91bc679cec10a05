"""Fits and predicts through the command line, as a user would.

The program never sees held-out data: it gets the training part, then only the opening of the record to predict.
"""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from arrays import Array
from paths import scratch
from program import ProgramError, lopinf


def write_csv(record: Array, dt: float, inputs: Array | None = None) -> Path:
    """The record's channels are called q1, q2, ..., and the inputs u1, u2, ..."""
    if inputs is None:
        inputs = record[:, :0]
    names = ["time"]
    names += [f"q{k + 1}" for k in range(record.shape[1])]
    names += [f"u{k + 1}" for k in range(inputs.shape[1])]
    path = scratch("record.csv")
    table = np.c_[dt * np.arange(len(record)), record, inputs]
    np.savetxt(path, table, "%.15g", ",", header=",".join(names), comments="")
    return path


def read_table(path: Path) -> Array:
    """The times, then the channels."""
    return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


def read_channels(path: Path) -> Array:
    return read_table(path)[:, 1:]


def read_summary(folder: Path) -> Any:
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def fit_files(*arguments: object) -> Path:
    """Returns the model's folder."""
    model = scratch("fit")
    lopinf("fit", *arguments, "--out", model)
    return model


def fit(records: Sequence[Array], dt: float, *options: object) -> Path:
    return fit_files(*(write_csv(record, dt) for record in records), *options)


def fit_forced(runs: Sequence[tuple[Array, Array]], dt: float, *options: object) -> Path:
    """Each run is its inputs and its outputs."""
    files = [write_csv(outputs, dt, inputs) for inputs, outputs in runs]
    return fit_files(*files, "--inputs", "u*", *options)


def predict(
    model: Path, record: Array, dt: float, opening: int, *options: object, inputs: Array | None = None
) -> Array:
    """The model's account of the whole record, given all inputs and the first `opening` samples (none: from rest)."""
    out = scratch("prediction.csv")
    duration = f"{dt * (len(record) - 1):.12g}"
    start = ["--start", write_csv(record[:opening], dt)] if opening else []
    force = [] if inputs is None else ["--force", write_csv(record[:, :0], dt, inputs)]
    lopinf("predict", model, *start, *force, "--duration", duration, "--out", out, *options)
    prediction = read_channels(out)
    if prediction.shape != record.shape:
        raise ProgramError(f"the prediction is {prediction.shape}, the record {record.shape}")
    return prediction
