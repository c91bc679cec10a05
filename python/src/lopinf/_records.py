"""From the user's arrays, frames and paths to records, and to the arguments with which the program reads them."""

from __future__ import annotations

from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, Mapping, Sequence, Union

import numpy as np

from ._columns import is_pandas
from ._errors import InputError
from ._files import absolute, is_path
from ._options import arguments
from ._reading import Reading, is_key
from ._selection import in_files, in_table, item
from ._table import Table, table_of

Record = Union[Table, Path]


def record_of(source: str, data: Any, reading: Reading) -> Record:
    return absolute(data) if is_path(data) else table_of(source, data, reading)


def records_of(values: Any, reading: Reading) -> list[Record]:
    if not holds_records(values):
        return [record_of("values", values, reading)]

    # One vector of times may serve all records.
    has_own_times = reading.time is not None and not is_key(reading.time) and np.ndim(next(iter(reading.time), 0)) > 0
    times = one_each("time", reading.time, len(values)) if has_own_times else [reading.time] * len(values)
    return [record_of(f"values[{k}]", data, replace(reading, time=times[k])) for k, data in enumerate(values)]


def holds_records(values: Any) -> bool:
    """Whether it is several records, and not the rows of one."""
    if isinstance(values, np.ndarray):
        is_ragged = values.dtype.kind == "O" and values.ndim == 1 and all(map(np.iterable, values))
        return len(values) > 0 if values.ndim == 3 or is_ragged else False
    if not isinstance(values, (list, tuple)) or not values:
        return False
    if any(is_path(entry) or is_pandas(entry) or isinstance(entry, Mapping) for entry in values):
        return True
    if not all(isinstance(entry, (list, tuple)) or np.ndim(entry) > 0 for entry in values):
        return False
    if any(len(entry) > 0 and np.iterable(entry[0]) for entry in values):
        return True

    # Of vectors, many short ones are samples, and a few long ones are records of one channel.
    lengths = {len(entry) for entry in values}
    is_nested_list = len(lengths) == 1 and not isinstance(values[0], np.ndarray)
    return len(values) <= max(lengths) and not is_nested_list


def one_each(keyword: str, entries: Any, count: int) -> list[Any]:
    if not isinstance(entries, (list, tuple, np.ndarray)) or len(entries) != count:
        raise InputError(f"There are {count} records, so `{keyword}` must be a list with an entry for each.")
    return list(entries)


def with_times(records: Sequence[Record], step: float | None) -> list[Record]:
    return [record.timed(step) if isinstance(record, Table) else record for record in records]


def operand(record: Record, folder: Path) -> str:
    return record.write(folder) if isinstance(record, Table) else str(record)


def selected(keyword: str, selection: Any, records: Sequence[Record]) -> list[str] | None:
    """The command's list for `channels` or `inputs`. The widest table stands for all, since free records lack the inputs."""
    tables = [record for record in records if isinstance(record, Table)]
    if not tables:
        return in_files(keyword, selection)
    widest = max(tables, key=lambda table: table.width)
    return in_table(keyword, selection, widest, widest.columns)


def data_arguments(
    records: Sequence[Record], reading: Reading, channels: list[str] | None, inputs: list[str] | None
) -> list[str]:
    units = reading.units
    if isinstance(units, Mapping):
        units = [f"{item(str(name))}={unit}" for name, unit in units.items()]
    elif not isinstance(units, str):
        units = None
    tables = [record for record in records if isinstance(record, Table)]
    if tables and inputs:
        inputs = [name for wanted in inputs for name in _columns_only(wanted, tables)]
    return [
        *span_arguments(records, reading),
        *arguments(channels=channels, inputs=inputs, units=units, quantity=reading.quantity, band=reading.band),
    ]


def _columns_only(wanted: str, tables: Sequence[Table]) -> list[str]:
    """The command tries an input as a variable first, and a table's file has all its columns in the variable 'values'."""
    if not fnmatchcase("values", wanted):
        return [wanted]
    names = dict.fromkeys(name for table in tables for name in table.names if fnmatchcase(name, wanted))
    if not names or "values" in names:
        raise InputError(f"`inputs` has '{wanted}', but must match a column, and none that is called 'values'. Change the name.")
    return [item(name) for name in names]


def span_arguments(records: Sequence[Record], reading: Reading) -> list[str]:
    """The options that decide the times of the records."""
    words = arguments(dt=reading.dt, fs=reading.fs, from_=reading.from_, until=reading.until, var=reading.var, axes=reading.axes)
    words += arguments(records=in_files("records", reading.records))
    files = [record for record in records if isinstance(record, Path)]
    if not files:
        return words

    time = reading.time
    if len(files) < len(records) and (time is not None or reading.time_unit is not None):
        raise InputError("`time` and `time_unit` cannot apply to files and arrays at once. Give only files, or only arrays.")
    has_times = time is not None and not is_key(time)
    if len(files) == len(records) and (has_times or reading.names is not None or reading.listed_units is not None):
        raise InputError(
            f"{files[0]}: `names`, a list of `units` and an array of `time` describe arrays, not files. "
            "Leave them out, and give units by name, as in {'force': 'N'}."
        )
    column = time if time is None or isinstance(time, str) else time + 1
    return words + arguments(time=column, time_unit=reading.time_unit, samples=reading.samples)
