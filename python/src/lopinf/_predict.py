"""Runs `lopinf predict` from a start, a state or rest, with or without a load."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Mapping

import numpy as np

from ._clock import on_one_clock, whole_duration
from ._errors import InputError
from ._files import absolute, is_path
from ._inputs import has_no_names, names_columns, signal_table
from ._interface import Interface, mismatch
from ._options import arguments
from ._prediction import Prediction, read_prediction
from ._reading import Reading
from ._records import Record, data_arguments, operand, record_of, selected
from ._table import Table, table_of
from ._workspace import Workspace

_PASSED_ON = ["parameters", "mass", "calibrate", "observe", "mode", "device"]


def predict(work: Workspace, model_file: str, model: Interface, keywords: Mapping[str, Any]) -> Prediction:
    reading = Reading.among(keywords)
    start = None if keywords["start"] is None else record_of("start", keywords["start"], reading)
    input_columns = reading.inputs if _are_columns(reading.inputs, start) else None
    start = None if start is None else model.matched(start, input_columns)
    state = _state(keywords["state"], model)
    signals = {"inputs": reading.inputs if input_columns is None else None, "force": keywords["force"]}
    load = _load(signals, model, reading, is_alone=start is None)
    bare_force_place = keywords["at"] if isinstance(load, Table) and load.is_bare and not model.inputs else None
    if isinstance(load, Table):
        load = _as_inputs(load, model) if model.inputs else _as_forces(load, model, bare_force_place)

    if start is None and load is None:
        if state is None:
            raise InputError("Say where to start: give `start` or `state`, or `inputs` or `force` alone to start from rest.")
        reading = replace(reading, dt=model.step(reading), fs=None)
    start, load = on_one_clock(work, start, load, reading, model.dt)
    duration = whole_duration(work, start, load, reading) if keywords["duration"] is None else keywords["duration"]

    files = {"start": start, "state": state, "force": load}
    given = [record for record in (start, load) if record is not None]
    options = arguments(**{name: operand(record, work.folder) for name, record in files.items() if record is not None})
    options += data_arguments(given, reading, model.chosen(reading.channels), selected("inputs", input_columns, given[:1]))
    options += arguments(duration=duration, **{keyword: keywords[keyword] for keyword in _PASSED_ON})

    # The command has a use for --at only with --calibrate.
    if bare_force_place is None or keywords["calibrate"] is not None:
        options += arguments(at=keywords["at"])
    band = work.folder / "band.npz" if keywords["uncertainty"] else None
    work.run("predict", model_file, "--out=motion.npz", *arguments(uncertainty=band and band.name), *options)

    # The command writes the units of the start, which an array lacks.
    units = dict(zip(model.channels, model.units)) if reading.quantity is None else {}
    return read_prediction(work.folder / "motion.npz", band, units)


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


def _are_columns(inputs: Any, start: Record | None) -> bool:
    """Whether `inputs` chooses columns of the start. A lone string is otherwise a file, and many integers are a signal."""
    if start is None or not names_columns(inputs, start):
        return False
    if isinstance(inputs, str):
        return isinstance(start, Table) and start.name_of(inputs) is not None
    return not (isinstance(start, Table) and isinstance(inputs, (list, tuple)) and len(inputs) >= start.width)


def _load(signals: Mapping[str, Any], model: Interface, reading: Reading, is_alone: bool) -> Record | None:
    """Without a start, the keywords that describe data describe the load."""
    given = [source for source, signal in signals.items() if signal is not None]
    if not given:
        return None
    if len(given) > 1:
        raise InputError("`inputs` and `force` both give the load. Leave one out.")
    source = given[0]
    if source == "inputs" and not model.inputs:
        raise InputError("The model was fitted to free motion and has no inputs. Give `force`, with `mass` or `calibrate`.")
    if is_alone or is_path(signals[source]):
        return record_of(source, signals[source], reading)
    return signal_table(source, signals[source], reading)


def _as_inputs(table: Table, model: Interface) -> Table:
    is_sole_input = table.width == len(model.inputs) == 1 and table.names[0] not in model.channels
    if not (is_sole_input or has_no_names(table, model.inputs)):
        return table
    if table.width != len(model.inputs):
        raise mismatch(table, len(model.inputs), "input")
    return table.named(model.inputs)


def _as_forces(table: Table, model: Interface, place: str | None) -> Table:
    if not has_no_names(table, model.channels):
        return table
    if place is not None and table.width == 1:
        return table.named([place])
    if table.width == len(model.channels):
        return table.named(model.channels)
    raise InputError(
        f"force: it has {table.width} column(s) without names, but the model has {len(model.channels)} channels. "
        f"Say where each force acts, as in force={{'{model.channels[0]}': values}}."
    )
