"""Puts a start, a state and forces on one clock, and runs `lopinf predict`."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from typing import Any, Mapping

import numpy as np

from ._errors import InputError
from ._files import absolute, is_path
from ._inputs import has_no_names, names_columns, signal_table
from ._interface import Interface, mismatch
from ._options import arguments
from ._prediction import Prediction, read_prediction
from ._reading import Reading
from ._records import Record, data_arguments, operand, record_of, selected, span_arguments
from ._table import Table, table_of
from ._workspace import Workspace

_PASSED_ON = ["parameters", "mass", "calibrate", "observe", "mode", "device"]

# As in the command, a sample this part of a step before `from_` is still taken.
_SLACK = 1e-6


@dataclass(frozen=True)
class _Span:
    first: float
    last: float
    step: float | None


def predict(work: Workspace, model_file: str, model: Interface, keywords: Mapping[str, Any]) -> Prediction:
    reading = Reading.among(keywords)
    start = None if keywords["start"] is None else model.matched(record_of("start", keywords["start"], reading), reading)
    state = _state(keywords["state"], model)
    input_list = _input_columns(reading.inputs, start)
    load = _load(None if input_list else reading.inputs, keywords["force"], keywords["at"], model, reading)
    if start is None and state is None and load is None:
        raise InputError("Say where to start: give `start` or `state`, or `inputs` or `force` alone to start from rest.")
    if start is None and load is None and reading.step is None:
        reading = replace(reading, dt=model.dt)

    start, load = _on_one_clock(work, start, load, reading, model)
    duration = keywords["duration"]
    if duration is None:
        duration = _whole_duration(work, start, load, reading)

    files = {"start": start, "state": state, "force": load}
    given = [record for record in (start, load) if record is not None]
    options = arguments(**{name: operand(record, work.folder) for name, record in files.items() if record is not None})
    options += data_arguments(given, reading, model.chosen(reading.channels), input_list)
    options += arguments(duration=duration, **{keyword: keywords[keyword] for keyword in _PASSED_ON})

    # For a bare array of forces, `at` has named the column.
    is_placed = isinstance(load, Table) and load.is_bare and not model.inputs and keywords["calibrate"] is None
    options += arguments(at=None if is_placed else keywords["at"])
    band = work.folder / "band.npz" if keywords["uncertainty"] else None
    work.run("predict", model_file, "--out=motion.npz", *arguments(uncertainty=band and band.name), *options)
    return read_prediction(work.folder / "motion.npz", band)


def _state(state: Any, model: Interface) -> Record | None:
    if state is None or is_path(state):
        return None if state is None else absolute(state)
    table = table_of("state", state, Reading())
    if table.is_bare and table.width != len(model.channels):
        raise InputError(
            f"state: it has the shape {table.values.shape}, but the model has {len(model.channels)} channel(s). "
            "Give (displacements, velocities), each with a value for every channel."
        )

    # The program reads a state's two rows at a step of one second.
    return replace(table.named(model.channels) if table.is_bare else table, times=np.arange(table.samples, dtype=float))


def _input_columns(inputs: Any, start: Record | None) -> list[str] | None:
    """The command's list, where `inputs` chooses columns of the start. A lone string is otherwise a file."""
    if start is None or inputs is None or isinstance(inputs, os.PathLike) or not names_columns(inputs, start):
        return None
    if isinstance(inputs, str) and not (isinstance(start, Table) and inputs in start.names):
        return None

    # Many integers are a signal that outlasts the start.
    is_signal = isinstance(start, Table) and isinstance(inputs, (list, tuple)) and len(inputs) >= start.width
    return None if is_signal else selected("inputs", inputs, [start])


def _load(inputs: Any, force: Any, at: str | None, model: Interface, reading: Reading) -> Record | None:
    if inputs is not None and force is not None:
        raise InputError("`inputs` and `force` both give the load. Leave one out.")
    if inputs is not None and not model.inputs:
        raise InputError("The model was fitted to free motion and has no inputs. Give `force`, with `mass` or `calibrate`.")
    source, signal = ("inputs", inputs) if force is None else ("force", force)
    if signal is None or is_path(signal):
        return None if signal is None else absolute(signal)

    table = signal_table(source, signal, reading)
    if model.inputs:
        is_sole_input = table.width == len(model.inputs) == 1 and table.names[0] not in model.channels
        if not (is_sole_input or has_no_names(table, model.inputs)):
            return table
        if table.width != len(model.inputs):
            raise mismatch(table, len(model.inputs), "input")
        return table.named(model.inputs)
    if not has_no_names(table, model.channels):
        return table
    if at is not None and table.width == 1:
        return table.named([at])
    if table.width == len(model.channels):
        return table.named(model.channels)
    raise InputError(
        f"force: it has {table.width} column(s) without names, but the model has {len(model.channels)} channels. "
        f"Say where each force acts, as in force={{'{model.channels[0]}': values}}."
    )


def _on_one_clock(
    work: Workspace, start: Record | None, load: Record | None, reading: Reading, model: Interface
) -> tuple[Record | None, Record | None]:
    """An array without times begins with the other record, and has its step unless one is given."""
    tables = [record for record in (start, load) if isinstance(record, Table)]
    epoch = next((table.epoch for table in tables if table.epoch is not None), None)

    def timed(record: Record | None, other: Record | None) -> Record | None:
        if not isinstance(record, Table):
            return record
        if record.times is not None:
            return replace(record, times=record.seconds(epoch))
        if other is None or (isinstance(other, Table) and other.times is None):
            return record.timed(model.step(reading))
        span = _span(work, other, _for_load(reading) if other is load else replace(reading, from_=None, until=None))
        return record.timed(reading.step or span.step or model.dt, span.first)

    return timed(start, load), timed(load, start)


def _whole_duration(work: Workspace, start: Record | None, load: Record | None, reading: Reading) -> float:
    """To the end of the load, or else of the start."""
    if load is None:
        if start is None:
            raise InputError("A state does not say how long to simulate. Give `duration`, in seconds.")
        opening = _span(work, start, reading)
        return opening.last - opening.first
    if start is None:
        loading = _span(work, load, replace(_for_load(reading), from_=reading.from_, records=reading.records, var=reading.var))
        return loading.last - loading.first
    return max(0, _span(work, load, _for_load(reading)).last - _span(work, start, reading).first)


def _for_load(reading: Reading) -> Reading:
    """What chooses a part of the start does not apply to the load."""
    return replace(reading, from_=None, until=None, records=None, var=None, names=None, units=None)


def _span(work: Workspace, record: Record, reading: Reading) -> _Span:
    if not isinstance(record, Table):
        report = work.run("inspect", str(record), *span_arguments([record], reading), aside=True).summary
        if not report.get("records"):
            raise InputError(f"{record}: {report.get('question') or 'it holds no record. Give data here.'}")
        found = report["records"][0]
        return _Span(found["from"], found["from"] + found["duration"], found["step"])
    times = record.seconds()
    step = float(times[-1] - times[0]) / (len(times) - 1) if len(times) > 1 else None
    slack = _SLACK * (step or 0)
    lowest = -np.inf if reading.from_ is None else reading.from_ - slack
    highest = np.inf if reading.until is None else reading.until + slack
    kept = times[(times >= lowest) & (times <= highest)]

    # Where nothing is left, the command says so.
    return _Span(float(kept[0]), float(kept[-1]), step) if len(kept) else _Span(0, 0, step)
