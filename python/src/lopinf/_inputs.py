"""The `inputs` of a fit or a validation: columns of the data, or signals that are joined to it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Mapping, Sequence

import numpy as np

from ._errors import InputError
from ._reading import Reading, is_key
from ._records import Record, holds_records, one_each, selected
from ._selection import item
from ._table import Table, table_of

# Two clocks agree if they are never further apart than this part of a step, which allows for rounded stamps.
_MAX_SKEW = 0.25


def names_columns(inputs: Any, record: Record | None) -> bool:
    """Whether `inputs` chooses columns of the record. Integers are a signal if there is one for each sample."""
    if is_key(inputs):
        return True
    is_list = isinstance(inputs, (list, tuple, range))
    if not is_list and getattr(inputs, "ndim", None) != 1:
        return False
    if len(inputs) == 0:
        return False
    if all(isinstance(key, str) for key in inputs):
        return True
    return is_list and all(map(is_key, inputs)) and not (isinstance(record, Table) and len(inputs) == record.samples)


def with_inputs(records: list[Record], reading: Reading, known: Sequence[str] = ()) -> tuple[list[Record], list[str] | None]:
    """The records with their inputs among their columns, and the command's list of those. `known` are a model's inputs."""
    inputs = reading.inputs
    if inputs is None or (isinstance(inputs, (list, tuple)) and not inputs):
        return records, None
    if names_columns(inputs, records[0]):
        return records, selected("inputs", inputs, records)

    is_listed = len(records) > 1 or (holds_records(inputs) and len(inputs) == 1)
    signals = one_each("inputs", inputs, len(records)) if is_listed else [inputs]
    joined: list[Record] = []
    names: dict[str, None] = {}
    for k, (record, signal) in enumerate(zip(records, signals)):
        if signal is not None:
            if not isinstance(record, Table):
                raise InputError(f"{record}: the inputs of a file must be in it. Give `inputs` the names of their columns.")
            table = _named(signal_table(f"inputs[{k}]" if is_listed else "inputs", signal, reading), known)
            record = _joined(record, table)
            names.update(dict.fromkeys(table.names))
        joined.append(record)
    return joined, [item(name) for name in names] or None


def signal_table(source: str, signal: Any, reading: Reading) -> Table:
    """The keywords that describe the columns of the motion do not apply to a signal beside it."""
    labels: Any = signal if isinstance(signal, Mapping) else getattr(signal, "columns", {})
    time = reading.time if isinstance(reading.time, str) and reading.time in labels else None
    return table_of(source, signal, Reading(reading.dt, reading.fs, time, reading.time_unit, samples=reading.samples))


def has_no_names(table: Table, known: Sequence[str]) -> bool:
    """pandas labels the columns of an array 0, 1, 2."""
    is_counted = table.names == tuple(map(str, range(table.width)))
    return table.is_bare or (is_counted and not set(table.names) & set(known))


def _named(inputs: Table, known: Sequence[str]) -> Table:
    if not has_no_names(inputs, known):
        return inputs
    return inputs.named(known if len(known) == inputs.width else [f"u{k + 1}" for k in range(inputs.width)])


def _joined(motion: Table, inputs: Table) -> Table:
    if inputs.samples != motion.samples:
        raise InputError(
            f"{inputs.source}: it has {inputs.samples} samples, but {motion.source} has {motion.samples}. "
            "Give samples x inputs, at the same times."
        )
    _require_one_clock(motion, inputs)

    # As in fit(frame, inputs=frame["force"]), an input may be among the columns already.
    added = [k for k, name in enumerate(inputs.names) if name not in motion.names]
    for name in set(inputs.names) & set(motion.names):
        own = motion.values[:, motion.names.index(name)]
        if not np.array_equal(own, inputs.values[:, inputs.names.index(name)], equal_nan=True):
            raise InputError(f"{inputs.source}: {motion.source} has a different column called '{name}'. Rename one of them.")
    return replace(
        motion,
        values=np.hstack([motion.values, inputs.values[:, added]]),
        names=motion.names + tuple(inputs.names[k] for k in added),
        units=motion.units + tuple(inputs.units[k] for k in added),
        times=inputs.times if motion.times is None else motion.times,
    )


def _require_one_clock(motion: Table, inputs: Table) -> None:
    if motion.times is None or inputs.times is None or motion.samples < 2:
        return
    own = motion.seconds()
    other = inputs.seconds(motion.epoch)
    if np.any(np.abs(own - other) > _MAX_SKEW * np.abs(np.median(np.diff(own)))):
        raise InputError(f"{inputs.source}: its times differ from those of {motion.source}. Resample it at those times.")
