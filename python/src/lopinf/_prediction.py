"""The array that a prediction returns."""

from __future__ import annotations

from copy import deepcopy
from pathlib import Path
from typing import TYPE_CHECKING, Any, Mapping

import numpy as np

from ._errors import InputError
from ._types import Floats

if TYPE_CHECKING:
    _Array = np.ndarray[Any, np.dtype[np.float64]]
else:
    _Array = np.ndarray


class Prediction(_Array):
    """An array of samples x channels that knows its times and channels. Its slices and what is computed from it are plain."""

    times: Floats
    """In seconds, one for each row."""
    channels: tuple[str, ...]
    """The name of each column."""
    units: tuple[str, ...]
    half_width: Floats | None
    """Of the 90% band about each value, if it was asked for with uncertainty=True."""

    def channel(self, name: str) -> Floats:
        """The column of that name."""
        if name not in self.channels:
            raise InputError(f"The prediction has no channel '{name}'. Choose one of its `channels`.")
        return np.asarray(self)[:, self.channels.index(name)]

    def copy(self, order: Any = "C") -> Prediction:
        return _labelled(np.array(self, order=order), vars(self))

    def __getitem__(self, key: Any) -> Any:
        return np.asarray(self)[key]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return np.asarray(array)[()]

    def __reduce_ex__(self, protocol: Any) -> Any:
        return _labelled, (np.asarray(self), vars(self))

    def __copy__(self) -> Prediction:
        return self.copy()

    def __deepcopy__(self, memo: Any) -> Prediction:
        return _labelled(np.array(self), deepcopy(vars(self), memo))

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def read_prediction(motion: Path, band: Path | None, default_units: Mapping[str, str]) -> Prediction:
    half_width = None
    if band is not None:
        with np.load(band) as arrays:
            half_width = arrays["values"]
    with np.load(motion) as arrays:
        channels = tuple(arrays["channels"].tolist())
        units = tuple(unit or default_units.get(name, "") for name, unit in zip(channels, arrays["units"].tolist()))
        return _labelled(arrays["values"], dict(times=arrays["time"], channels=channels, units=units, half_width=half_width))


def _labelled(values: Floats, labels: dict[str, Any]) -> Prediction:
    prediction = values.view(Prediction)
    vars(prediction).update(labels)
    return prediction
