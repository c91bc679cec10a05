"""Names for the types of arguments."""

import os
from typing import TYPE_CHECKING, Any, Dict, Literal, Mapping, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Json = Dict[str, Any]

if TYPE_CHECKING:
    FilePath = Union[str, os.PathLike[str]]
else:
    FilePath = Union[str, os.PathLike]

# A pandas frame or series is array-like.
Data = Union[ArrayLike, Mapping[str, ArrayLike], FilePath]
Records = Union[Data, Sequence[Union[Data, None]]]
Selection = Union[str, int, Sequence[Union[str, int]]]
Numbers = Union[Sequence[float], NDArray[Any]]
Units = Union[str, Sequence[str], Mapping[str, str]]

Device = Literal["auto", "cpu", "cuda"]
Language = Literal["python", "matlab", "c", "fmu"]
Method = Literal["auto", "lopinf", "lopinf-spml", "pod-spml", "intrusive"]
Quantity = Literal["displacement", "velocity", "acceleration"]
SampleAxis = Literal["rows", "columns"]
