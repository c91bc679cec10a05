"""Learns a model."""

from __future__ import annotations

from typing import Literal, Mapping, Sequence

import numpy as np

from ._errors import InputError, warn
from ._files import absolute
from ._inputs import with_inputs
from ._model import FILE_NAME, Model
from ._options import arguments
from ._reading import Reading
from ._records import Record, data_arguments, operand, records_of, selected, with_times
from ._report import read_report
from ._table import Table
from ._types import Device, FilePath, Json, Method, Numbers, Quantity, Records, SampleAxis, Selection, Units
from ._workspace import workspace

# A mesh may have more channels than samples. With fewer samples than this, the array is much more likely to be transposed.
_MIN_SAMPLES_OF_WIDE_ARRAY = 100

# A step that is worked out from times has rounding errors beyond these digits.
_STEP_DIGITS = 12

# The keywords that are options of the command as they stand.
_PASSED_ON = """parameters rank without conservative validate_from method seed threads device mass
    epochs hidden batch_size learning_rate constant_rate degree learn_mass system settings""".split()


def fit(
    values: Records,
    *,
    dt: float | None = None,
    inputs: Selection | Records | None = None,
    parameters: Mapping[str, Numbers] | None = None,
    rank: int | None = None,
    terms: str | Sequence[str] | None = None,
    without: str | Sequence[str] | None = None,
    conservative: bool = False,
    validate_from: float | None = None,
    method: Method | None = None,
    seed: int | None = None,
    fs: float | None = None,
    time: str | int | Records | None = None,
    time_unit: str | None = None,
    names: Sequence[str] | None = None,
    units: Units | None = None,
    quantity: Quantity | None = None,
    channels: Selection | None = None,
    records: Selection | None = None,
    from_: float | None = None,
    until: float | None = None,
    band: Numbers | None = None,
    samples: SampleAxis | None = None,
    var: str | Sequence[str] | None = None,
    axes: str | Sequence[str] | None = None,
    geometry: FilePath | None = None,
    mass: float | None = None,
    figures: FilePath | None = None,
    epochs: int | None = None,
    hidden: Sequence[int] | None = None,
    batch_size: int | None = None,
    learning_rate: float | None = None,
    constant_rate: bool = False,
    degree: int | None = None,
    learn_mass: bool = False,
    system: Literal["rod", "membrane"] | None = None,
    settings: Mapping[str, float] | None = None,
    threads: int | None = None,
    device: Device | None = None,
    progress: bool = True,
) -> Model:
    """Learns a model from records of free or forced vibration.

    Keywords that are not described here are the options of `lopinf fit` of the same name. None leaves the command's default.

    Args:
        values: An array of samples x channels, a frame, a mapping of names to vectors, or a path. A list is several records.
        dt: The time step in seconds, for data without times. `fs` is the sampling rate in its place.
        inputs: What drives the structure. Either names or indices of columns, or an array of samples x inputs for each
            record, with None for a record of free motion.
        parameters: The value of each parameter in each record, as in {"temperature": [20, 40, 60]}.
        rank: The number of modes. By default it is chosen from the data.
        terms: The only kinds of nonlinear term to use, as in ["cubic", "stop"]. An empty list gives a linear model.
        time: The column that holds the time, or the times themselves.
        names: A name for each column of an array.
        units: One unit for all channels, one for each column, or a mapping from names. Nothing is converted.
        channels: The names, patterns or indices of the channels to take. Indices count from 0.
        from_: Skip the samples before this time. `until` skips those after it.
        figures: A folder that gets each chart of the report as SVG, PNG and CSV.
        settings: Those of the built-in `system`, which the command takes as --set.
        progress: Whether to show progress and notes.

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The fit failed.
    """
    keywords = dict(locals())
    reading = Reading.among(keywords)
    given = records_of(values, reading)
    for record in given:
        _check_layout(record, reading)
    driven, input_list = with_inputs(given, reading)
    timed = with_times(driven, reading.step)

    options = data_arguments(timed, reading, selected("channels", channels, timed), input_list)
    options += arguments(**{keyword: keywords[keyword] for keyword in _PASSED_ON})
    options += arguments(terms="none" if terms is not None and len(terms) == 0 else terms)
    options += arguments(geometry=geometry and absolute(geometry), figures=figures and "figures")
    with workspace(progress) as work:
        outcome = work.run("fit", *(operand(record, work.folder) for record in timed), "--out=out", *options)
        work.deliver("figures", figures)
        results = work.folder / "out"
        step = reading.step or _common_step(outcome.summary)
        return Model((results / FILE_NAME).read_bytes(), outcome.summary, outcome.notes, read_report(results), step)


def _common_step(summary: Json) -> float | None:
    """The time step of the fitted records, if they all have the same."""
    steps = {float(f"{record['step']:.{_STEP_DIGITS}g}") for record in summary["records"]}
    return steps.pop() if len(steps) == 1 else None


def _check_layout(record: Record, reading: Reading) -> None:
    """Catches the two usual slips with a bare array."""
    if not isinstance(record, Table) or not record.is_bare or record.times is not None:
        return
    if record.width > record.samples and reading.samples is None:
        doubt = (
            f"{record.source}: it has {record.samples} samples of {record.width} channels, so it may be transposed. "
            "Give samples x channels, or say where the samples are with samples='rows' or samples='columns'."
        )
        if record.samples < _MIN_SAMPLES_OF_WIDE_ARRAY:
            raise InputError(doubt)
        warn(doubt)
    is_chosen = reading.channels is not None or reading.inputs is not None
    if reading.step is not None and not is_chosen and 1 < record.width < record.samples:
        if np.all(np.diff(record.values[:, 0]) > 0):
            warn(f"{record.source}: its first column keeps rising, but is taken as a channel. If it is the time, give time=0.")
