"""Runs `lopinf response`, and holds its result."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

from ._columns import array_of, is_pandas, numbers
from ._errors import InputError
from ._files import absolute, is_path
from ._options import arguments
from ._report import Report, read_report
from ._types import Floats, Json
from ._workspace import Workspace

_PASSED_ON = "force frequencies parameters at observe mode shaken mass calibrate measured_unit".split()
_MEASURED_COLUMNS = ["frequency", "amplitude", "phase"]


@dataclass(frozen=True, eq=False)
class ResponseCurve:
    """One branch of the steady response to one level of force. Its points follow the curve, also around its folds."""

    force: float
    """In newtons or the input's unit. Without a scale, it is relative to the largest."""
    frequency_hz: Floats
    amplitude: Floats
    phase_degrees: Floats
    mean: Floats
    stable: NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Backbone:
    """The frequency of a mode's free motion against its amplitude."""

    frequency_hz: Floats
    amplitude: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Response:
    """A model's steady response to a sine force."""

    curves: tuple[ResponseCurve, ...]
    backbone: Backbone
    summary: Json
    """The command's summary.json, with the peaks and folds of each level."""
    report: Report

    def __repr__(self) -> str:
        peaks = ", ".join(f"{level['peak_frequency_hz']:.5g}" for level in self.summary["levels"])
        return f"<lopinf.Response of {self.summary['observed']} to a force at {self.summary['force_at']}: peaks at {peaks} Hz>"

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def response(work: Workspace, model_file: str, keywords: Mapping[str, Any]) -> Response:
    options = arguments(**{keyword: keywords[keyword] for keyword in _PASSED_ON})
    options += arguments(measured=_measured_files(keywords["measured"], work.folder), figures=keywords["figures"] and "figures")
    summary = work.run("response", model_file, "--out=out", *options).summary
    work.deliver("figures", keywords["figures"])
    results = work.folder / "out"
    backbone = _columns(results / "backbone.csv")
    curves = _curves(_columns(results / "response.csv"))
    return Response(curves, Backbone(backbone["frequency_hz"], backbone["amplitude"]), summary, read_report(results))


def _columns(path: Path) -> dict[str, Floats]:
    header, *lines = path.read_text(encoding="utf-8").splitlines()
    names = header.split(",")
    rows = np.array([line.split(",") for line in lines], dtype=np.float64).reshape(len(lines), len(names))
    return dict(zip(names, rows.T))


def _curves(columns: dict[str, Floats]) -> tuple[ResponseCurve, ...]:
    force = columns["force" if "force" in columns else "relative_force"]
    begins = np.flatnonzero((np.diff(force) != 0) | (np.diff(columns["branch"]) != 0)) + 1
    return tuple(
        ResponseCurve(
            force=float(force[rows[0]]),
            frequency_hz=columns["frequency_hz"][rows],
            amplitude=columns["amplitude"][rows],
            phase_degrees=columns["phase_degrees"][rows],
            mean=columns["mean"][rows],
            stable=columns["stable"][rows] == 1,
        )
        for rows in np.split(np.arange(len(force)), begins)
        if len(rows) > 0
    )


def _measured_files(measured: Any, folder: Path) -> list[str] | None:
    if measured is None:
        return None
    is_list = isinstance(measured, (list, tuple)) and all(map(_is_table, measured))
    if not is_list:
        return [_measured_file("measured", measured, folder)]
    return [_measured_file(f"measured[{k}]", table, folder) for k, table in enumerate(measured)]


def _is_table(entry: Any) -> bool:
    return is_path(entry) or is_pandas(entry) or array_of("measured", entry).ndim == 2


def _measured_file(source: str, table: Any, folder: Path) -> str:
    if is_path(table):
        path = absolute(table)

        # The command would split its list of files at a comma.
        if "," not in str(path) or not path.is_file():
            return str(path)
        (folder / source).write_bytes(path.read_bytes())
        return source
    rows = numbers(source, array_of(source, table))
    if rows.ndim != 2 or rows.shape[1] not in (2, 3):
        raise InputError(f"{source}: it has the shape {rows.shape}. Give rows of frequency, amplitude and, optionally, phase.")
    header = ",".join(_MEASURED_COLUMNS[: rows.shape[1]])
    np.savetxt(folder / source, rows, fmt="%.17g", delimiter=",", header=header, comments="")
    return source
