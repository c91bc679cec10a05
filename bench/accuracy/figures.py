"""What a case yields."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """A measured value, and the range that it must lie in, if it has a target."""

    name: str
    value: float
    at_most: float | None = None
    at_least: float = -math.inf

    @property
    def misses(self) -> bool:
        """NaN misses every target."""
        return self.at_most is not None and not self.at_least <= self.value <= self.at_most

    def __str__(self) -> str:
        if self.at_most is None:
            return f"{self.name} {self.value:.4g}"
        lower = f"{self.at_least:.3g} to " if math.isfinite(self.at_least) else "at most "
        return f"{self.name} {self.value:.3g} ({lower}{self.at_most:.3g})"


@dataclass(frozen=True)
class Note:
    """A result in words, such as a cell of a table that the program printed."""

    name: str
    text: str

    def __str__(self) -> str:
        return f"{self.name}: {self.text}"


class Skipped(Exception):
    """The case cannot go on here. The message says what it lacks."""


Findings = Iterator[Figure | Note]
Case = Callable[[], Findings]
