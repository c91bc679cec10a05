"""Learns a small, stable model of a nonlinear vibrating structure from recordings.

    model = lopinf.fit(values, dt=1e-4)
    motion = model.predict(values[:300], duration=0.5)

The work is done by the lopinf program, which this package runs.
"""

from ._description import Mode
from ._errors import InputError, LopinfError, LopinfWarning, ProgramError, RunError
from ._fit import fit
from ._model import Model, load
from ._prediction import Prediction
from ._report import Report
from ._response import Backbone, Response, ResponseCurve
from ._validation import Validation

__version__ = "0.1.0"

__all__ = [
    "Backbone",
    "InputError",
    "LopinfError",
    "LopinfWarning",
    "Mode",
    "Model",
    "Prediction",
    "ProgramError",
    "Report",
    "Response",
    "ResponseCurve",
    "RunError",
    "Validation",
    "fit",
    "load",
]

# A traceback then gives the name under which an error can be caught.
for _public in (InputError, LopinfError, LopinfWarning, ProgramError, RunError):
    _public.__module__ = __name__
