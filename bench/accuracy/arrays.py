"""The type of a record, which has a row for each sample and a column for each channel, and of other real arrays."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
