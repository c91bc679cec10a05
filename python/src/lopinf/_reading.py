"""The keywords that say how data is read."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any, Mapping, Sequence

from ._errors import InputError
from ._types import Numbers, Quantity, SampleAxis, Selection, Units


@dataclass(frozen=True)
class Reading:
    dt: float | None = None
    fs: float | None = None
    time: Any = None
    time_unit: str | None = None
    inputs: Any = None
    names: Sequence[str] | None = None
    units: Units | None = None
    quantity: Quantity | None = None
    channels: Selection | None = None
    records: Selection | None = None
    from_: float | None = None
    until: float | None = None
    band: Numbers | None = None
    samples: SampleAxis | None = None
    var: str | Sequence[str] | None = None
    axes: str | Sequence[str] | None = None

    def __post_init__(self) -> None:
        for keyword, value, meaning in [("dt", self.dt, "a time in seconds"), ("fs", self.fs, "a rate in Hz")]:
            if value is not None and not (isinstance(value, Real) and 0 < float(value) < math.inf):
                raise InputError(f"`{keyword}` is {value!r}, but must be {meaning} above zero.")
        if self.samples not in (None, "rows", "columns"):
            raise InputError(f"`samples` is {self.samples!r}, but must be 'rows' or 'columns'.")

    @staticmethod
    def among(keywords: Mapping[str, Any]) -> Reading:
        return Reading(**{field.name: keywords[field.name] for field in fields(Reading)})

    @property
    def step(self) -> float | None:
        if self.dt is not None:
            return float(self.dt)
        return None if self.fs is None else 1 / float(self.fs)

    @property
    def listed_units(self) -> list[str] | None:
        """The units, where there is one for each column."""
        return None if self.units is None or isinstance(self.units, (str, Mapping)) else list(self.units)


def is_key(value: object) -> bool:
    """Whether it names or numbers one thing."""
    return isinstance(value, (str, Integral)) and not isinstance(value, bool)
