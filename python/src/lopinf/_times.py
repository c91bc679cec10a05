"""Finds the times of data in memory."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import Column, numbers
from ._errors import InputError

_PER_SECOND = {
    **dict.fromkeys(["s", "sec", "seconds"], 1),
    "ms": 1e3,
    **dict.fromkeys(["us", "\N{MICRO SIGN}s", "\N{GREEK SMALL LETTER MU}s"], 1e6),
    "ns": 1e9,
    "min": 1 / 60,
    "h": 1 / 3600,
    "d": 1 / 86400,
}

# A capital T is more often a temperature.
_TIME_NAME = re.compile(rf"(?:t|(?i:times?|timestamp|seconds))(?:[ _](?P<unit>{'|'.join(_PER_SECOND)}))?")


def find_time(columns: list[Column], index: Column | None) -> Column | None:
    """The first column that is named or typed as a time, or else such an index. An index of floats needs no name."""
    for column in columns if index is None else [*columns, index]:
        is_bare_index = column is index and column.name == "" and column.cells.dtype.kind == "f"
        if column.cells.dtype.kind in "mM" or _TIME_NAME.fullmatch(column.name) or is_bare_index:
            return column
    return None


def unit_of(time: Column) -> str:
    named = _TIME_NAME.fullmatch(time.name)
    return time.unit or (named and named["unit"]) or ("s" if time.name.lower() == "seconds" else "")


def may_count_samples(time: Column) -> bool:
    """Whole numbers without a unit may be frames, milliseconds or seconds."""
    return time.cells.dtype.kind in "iuf" and not unit_of(time) and len(time.cells) > 1 and bool(np.all(time.cells % 1 == 0))


def times_of(source: str, time: Column, unit: str | None) -> NDArray[Any]:
    """Seconds, or else dates, which have no zero yet."""
    if time.cells.dtype.kind == "M":
        return time.cells
    if time.cells.dtype.kind == "m":
        return np.asarray(time.cells / np.timedelta64(1, "s"))
    if time.is_text():
        raise InputError(f"{source}: its times are text. Convert them with pandas.to_datetime or pandas.to_timedelta.")
    unit = unit or unit_of(time) or "s"
    if unit not in _PER_SECOND:
        raise InputError(f"{source}: '{unit}' is no known unit of time. Give `time_unit` as s, ms, us, ns, min, h or d.")
    return numbers(f"{source}, time", time.cells) / _PER_SECOND[unit]
