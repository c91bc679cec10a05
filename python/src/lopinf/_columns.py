"""Takes arrays, frames and mappings apart into columns. pandas is recognised by its attributes, and never imported."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._prediction import Prediction
from ._types import Floats

# As in the header of a text table: "mid [mm]" or "mid (mm)". A number in brackets is part of the name.
_WITH_UNIT = re.compile(r"(?P<name>.*\S)\s*(?:\[(?!\d+\])(?P<square>[^\[\]]+)\]|\((?!\d+\))(?P<round>[^()]+)\))")


@dataclass(frozen=True)
class Column:
    name: str
    unit: str
    cells: NDArray[Any]

    @staticmethod
    def headed(label: object, cells: Any) -> Column:
        parts = label if isinstance(label, tuple) else [label]
        heading = ".".join(str(part) for part in parts if part is not None).strip()
        match = _WITH_UNIT.fullmatch(heading)
        if match is None:
            return Column(heading, "", cells)
        return Column(match["name"], (match["square"] or match["round"]).strip(), cells)

    def is_called(self, label: object) -> bool:
        other = Column.headed(label, self.cells)
        return other.name == self.name and other.unit in ("", self.unit)

    def is_text(self) -> bool:
        """Whether it holds words and no number, as a column of remarks does."""
        words = [cell for cell in self.cells if isinstance(cell, str)] if self.cells.dtype.kind in "OU" else []
        return bool(words) and not any(map(_is_number, self.cells))


def is_pandas(data: object) -> bool:
    return hasattr(data, "iloc")


def labelled_columns(source: str, data: Any) -> list[Column] | None:
    """The columns of a frame, a named series, a mapping, a structured array or a prediction. None for all else."""
    if isinstance(data, Prediction) and hasattr(data, "times"):
        return [Column("time", "s", data.times), *map(Column, data.channels, data.units, np.asarray(data).T)]
    if is_pandas(data) and data.ndim == 1:
        entries = [] if data.name is None else [(data.name, data)]
    elif is_pandas(data) or isinstance(data, Mapping):
        entries = list(data.items())
    else:
        fields = data.dtype.names if isinstance(data, np.ndarray) else None
        entries = [(field, data[field]) for field in fields or []]
    columns = [Column.headed(label, array_of(source, cells)) for label, cells in entries]
    for column in columns:
        if column.cells.ndim != 1 or column.cells.shape != columns[0].cells.shape:
            raise InputError(
                f"{source}: '{column.name}' has the shape {column.cells.shape}. Give each name a vector, all of one length."
            )
    return columns or None


def index_of(source: str, data: Any) -> Column | None:
    return Column.headed(data.index.name, array_of(source, data.index)) if is_pandas(data) else None


def array_of(source: str, data: Any) -> NDArray[Any]:
    """Masked and missing numbers become NaN, which the command bridges or refuses."""
    kind = getattr(getattr(data, "dtype", None), "kind", None)
    if isinstance(data, np.ma.MaskedArray):
        return np.where(data.mask, np.nan, numbers(source, data.data))
    if hasattr(data, "isna") and kind == "M":
        return np.asarray(data.to_numpy(dtype="datetime64[ns]"))
    if hasattr(data, "isna") and kind in ("b", "i", "u", "f") and not isinstance(data.dtype, np.dtype):
        return np.asarray(data.to_numpy(dtype=float, na_value=np.nan))
    if isinstance(data, (list, tuple)) and len({len(row) for row in data if isinstance(row, (list, tuple)) or np.ndim(row)}) > 1:
        raise InputError(f"{source}: its rows have different lengths. Give each sample a value for each channel.")
    try:
        return np.asarray(data)
    except ValueError as failure:
        raise InputError(f"{source}: it is no array ({failure}). Give numbers, as samples x channels.") from None


def numbers(source: str, cells: NDArray[Any]) -> Floats:
    if cells.dtype.kind == "c":
        raise InputError(f"{source}: it holds complex numbers, not a time history. Give the real motion over time.")
    if cells.dtype.kind in "mM":
        raise InputError(f"{source}: it holds dates or durations, not a motion. Drop it, or give it as `time`.")
    try:
        return np.asarray(cells, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as failure:
        raise InputError(f"{source}: not all of it is real numbers ({failure}). Mend it, with NaN for missing values.") from None


def _is_number(cell: Any) -> bool:
    try:
        return bool(np.isfinite(float(cell)))
    except (TypeError, ValueError):
        return False
