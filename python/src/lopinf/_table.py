"""One record in memory, and the file that carries it to the program."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

from ._columns import Column, array_of, index_of, labelled_columns, numbers
from ._errors import InputError, warn
from ._reading import Reading, is_key
from ._times import find_time, may_count_samples, times_of
from ._types import Floats


@dataclass(frozen=True)
class Table:
    source: str
    """The argument that it came from, as messages call it."""
    values: Floats
    """Samples x columns, without the time."""
    names: tuple[str, ...]
    units: tuple[str, ...]
    times: NDArray[Any] | None
    """Seconds or dates."""
    is_bare: bool
    """Whether the names are made up from the columns' positions."""
    columns: tuple[str, ...] | None
    """The name at each position of an array, with its time. None for a frame, whose columns go by their labels."""

    @property
    def samples(self) -> int:
        return int(self.values.shape[0])

    @property
    def width(self) -> int:
        return int(self.values.shape[1])

    def name_of(self, label: object) -> str | None:
        """The name of the column with that label, which may include its unit."""
        headings = (Column(name, unit, self.values) for name, unit in zip(self.names, self.units))
        return next((heading.name for heading in headings if heading.is_called(label)), None)

    def named(self, names: Sequence[str]) -> Table:
        renamed = dict(zip(self.names, names))
        columns = self.columns and tuple(renamed.get(name, name) for name in self.columns)
        return replace(self, names=tuple(names), columns=columns)

    @property
    def epoch(self) -> Any:
        """The first of its times, if those are dates."""
        return self.times[0] if self.times is not None and self.times.dtype.kind == "M" else None

    def seconds(self, epoch: Any = None) -> Floats:
        """Its times. Dates count from the epoch, or else from the first of them."""
        if self.times is None:
            raise InputError(f"{self.source}: it has no times. Give the time step as `dt`, or the times as `time`.")
        if self.epoch is None:
            return self.times
        return np.asarray((self.times - (self.epoch if epoch is None else epoch)) / np.timedelta64(1, "s"))

    def timed(self, step: float | None, first: float = 0) -> Table:
        """With evenly spaced times, unless it has its own."""
        if self.times is not None or step is None:
            return self
        return replace(self, times=first + step * np.arange(self.samples))

    def write(self, folder: Path) -> str:
        """As `lopinf convert` would, since the program then guesses neither the axes nor the unit of time."""
        with open(folder / self.source, "wb") as file:
            np.savez(file, time=self.seconds(), values=self.values, channels=_texts(self.names), units=_texts(self.units))
        return self.source


def table_of(source: str, data: Any, reading: Reading) -> Table:
    """An array, a frame, a series or a mapping, with its time taken out of its columns."""
    labelled = labelled_columns(source, data)
    columns = labelled or _bare_columns(source, data, reading)
    if len(columns[0].cells) == 0:
        raise InputError(f"{source}: it is empty. Give samples x channels.")
    columns = _described(source, columns, reading)
    is_bare = labelled is None and reading.names is None

    time = _time(source, columns, index_of(source, data), reading, by_position=labelled is None)
    times = None if time is None else _times(source, time, reading, len(columns[0].cells))
    channels = _channels(source, [column for column in columns if column is not time])
    values = np.column_stack([numbers(f"{source}, column '{column.name}'", column.cells) for column in channels])
    names = tuple(column.name for column in channels)
    units = tuple(column.unit for column in channels)
    positions = None if labelled else tuple(column.name for column in columns)
    return Table(source, values, names, units, times, is_bare, positions)


def _bare_columns(source: str, data: Any, reading: Reading) -> list[Column]:
    array = array_of(source, data)
    if array.ndim not in (1, 2):
        found = f"it has the shape {array.shape}" if array.ndim else f"it is of type {type(data).__name__}"
        raise InputError(f"{source}: {found}. Give an array of samples x channels, a frame or a path.")
    if array.size == 0:
        raise InputError(f"{source}: it is empty. Give samples x channels.")
    array = numbers(source, array)
    vectors = [array] if array.ndim == 1 else list(array if reading.samples == "columns" else array.T)
    return [Column(f"q{index + 1}", "", cells) for index, cells in enumerate(vectors)]


def _described(source: str, columns: list[Column], reading: Reading) -> list[Column]:
    """With the given names and units."""
    names = [reading.names] if isinstance(reading.names, str) else reading.names
    units = reading.listed_units
    for keyword, entries in [("names", names), ("units", units)]:
        if entries is not None and len(entries) != len(columns):
            raise InputError(
                f"{source}: it has {len(columns)} column(s), but `{keyword}` has {len(entries)}. Give one for each column."
            )
    if names is not None:
        columns = [Column.headed(name, column.cells) for name, column in zip(names, columns)]
    if units is not None:
        columns = [replace(column, unit=unit or "") for unit, column in zip(units, columns)]
    return columns


def _time(source: str, columns: list[Column], index: Column | None, reading: Reading, by_position: bool) -> Column | None:
    wanted = reading.time
    if wanted is None:
        return find_time(columns, index)
    if not is_key(wanted):
        return Column("time", "s", array_of("time", wanted))
    if by_position and not isinstance(wanted, str) and -len(columns) <= wanted < len(columns):
        return columns[int(wanted)]
    for column in columns if index is None else [*columns, index]:
        if column.is_called(wanted):
            return column
    raise InputError(f"{source}: it has no column {wanted!r}. Give `time` one of its columns, or the times themselves.")


def _times(source: str, time: Column, reading: Reading, samples: int) -> NDArray[Any] | None:
    if time.cells.shape != (samples,):
        raise InputError(f"{source}: it has {samples} samples, but `time` has the shape {time.cells.shape}. Give one for each.")
    if reading.time_unit is not None or not may_count_samples(time):
        return times_of(source, time, reading.time_unit)
    if reading.step is None:
        raise InputError(f"{source}: its times are whole numbers without a unit. Give `time_unit`, or the time step as `dt`.")

    # Gaps in the count stay gaps.
    counts = time.cells.astype(np.float64) - float(time.cells[0])
    return np.asarray(counts / (np.median(np.diff(counts)) or 1) * reading.step)


def _channels(source: str, columns: list[Column]) -> list[Column]:
    channels = []
    for column in columns:
        if column.is_text() or column.cells.dtype.kind in "mM":
            warn(f"{source}: '{column.name}' is left out, as it holds no numbers.")
        else:
            channels.append(column)
    if not channels:
        raise InputError(f"{source}: it holds no channel of numbers beside the time. Give samples x channels.")
    return channels


def _texts(texts: Sequence[str]) -> NDArray[np.str_]:
    return np.array(texts, dtype=np.str_)
