"""The tables and claims of `lopinf reproduce`. They have no targets: a claim of the paper may well not hold."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from commands import read_summary
from figures import Findings, Note
from paths import dataset, scratch
from program import ProgramError, lopinf
from structures import jointed_beam

# The program's own default.
DEFAULT_EPOCHS = 1000


@dataclass(frozen=True)
class Reproductions:
    """Each report stays in a folder of its own under `results`."""

    results: Path
    epochs: int

    def system(self, name: str) -> Findings:
        summary = self._run(f"reproduce-{name}", name)
        header, *rows = summary["table"]
        for method, origin, *cells in rows:
            if origin == "here":
                yield from _cells(method, header[2:], cells)
        yield from self._claims(summary)
        if name == "rod":
            yield Note("median error on the unseen starts", _unseen_median(summary))

    def simulated_beam(self) -> Findings:
        data = scratch("SimulatedRingdown.mat")
        jointed_beam.save(data)
        yield from self._beam("reproduce-beam-simulated", data)

    def measured_beam(self) -> Findings:
        yield from self._beam("reproduce-beam-measured", dataset("brake-reuss/HammerImpact.mat"))

    def _beam(self, case: str, data: Path) -> Findings:
        summary = self._run(case, "beam", "--data", data)
        header, *rows = summary["table"]
        for method, *cells in rows:
            if not method.endswith("in the paper"):
                yield from _cells(method, header[1:], cells)
        yield from self._claims(summary)

    def _run(self, case: str, *arguments: object) -> Any:
        out = self.results / case
        if out.exists():
            # The program would resume there, with models that another build may have trained.
            shutil.rmtree(out)
        lopinf("reproduce", *arguments, "--epochs", self.epochs, "--out", out, timeout=None)
        return read_summary(out)

    def _claims(self, summary: Any) -> Findings:
        claims = summary["claims"]
        for claim in claims:
            yield Note(claim["claim"].removesuffix("."), f"{'yes' if claim['reproduces'] else 'no'}, {claim['found']}")
        held = sum(claim["reproduces"] for claim in claims)
        yield Note("claims that hold", f"{held} of {len(claims)}")
        yield Note("epochs", f"{self.epochs:,}")


def _cells(method: str, columns: list[str], cells: list[str]) -> Findings:
    for column, cell in zip(columns, cells, strict=True):
        yield Note(f"{method}, {column.lower()}", cell)


def _unseen_median(summary: Any) -> str:
    for claim in summary["claims"]:
        if "unseen starts" in claim["claim"] and (found := re.match(r"a median of (\S+),", claim["found"])):
            return found[1]
    raise ProgramError("no claim in the summary gives the median error on the unseen starts")
