"""What a run of a case gave, kept as a file so that separate runs can be combined."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from figures import Figure, Note
from paths import write_atomically


@dataclass
class Outcome:
    case: str
    version: str
    figures: list[Figure] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    failure: str | None = None
    skip_reason: str | None = None
    cpu_seconds: float = 0

    @property
    def shortfalls(self) -> list[str]:
        missed = [f"{self.case}: {figure}" for figure in self.figures if figure.misses]
        return missed if self.failure is None else [*missed, f"{self.case}: {self.failure}"]


def keep(outcome: Outcome, folder: Path) -> None:
    write_atomically(folder / f"{outcome.case}.json", json.dumps(asdict(outcome), indent=2) + "\n")


def kept(cases: list[str], folder: Path) -> list[Outcome]:
    """The latest outcome of each of these cases that has one."""
    paths = [folder / f"{case}.json" for case in cases]
    return [_read(path) for path in paths if path.exists()]


def _read(path: Path) -> Outcome:
    try:
        fields = json.loads(path.read_text(encoding="utf-8"))
        fields["figures"] = [Figure(**figure) for figure in fields["figures"]]
        fields["notes"] = [Note(**note) for note in fields["notes"]]
        return Outcome(**fields)
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} is not a kept result ({error}). Run its case again, or delete it.") from error
