"""The package's exceptions and its warning."""

import os
import sys
import warnings


class LopinfError(Exception):
    """The base of all errors of this package."""


class InputError(LopinfError, ValueError):
    """The data or a keyword cannot be used. The message gives the place, the cause and the remedy."""


class RunError(LopinfError, RuntimeError):
    """The work failed, as when a simulation does not converge."""


class ProgramError(LopinfError):
    """The lopinf program was not found, or cannot be started."""


class LopinfWarning(UserWarning):
    """A result needs care, as when a motion leaves the training range."""


def warn(message: str) -> None:
    """Warns at the line that called the package."""
    package = os.path.dirname(__file__)
    frame = sys._getframe()
    level = 1
    while frame.f_back is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame = frame.f_back
        level += 1
    warnings.warn(message, LopinfWarning, stacklevel=level)
