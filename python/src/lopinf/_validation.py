"""Runs `lopinf validate`, and holds its result."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Mapping

from ._files import absolute
from ._inputs import names_columns, with_inputs
from ._interface import Interface
from ._options import arguments
from ._reading import Reading
from ._records import data_arguments, operand, records_of, selected, with_times
from ._report import Report, read_report
from ._types import Json
from ._workspace import Workspace


@dataclass(frozen=True, repr=False)
class Validation:
    """How well a model predicts some records. Errors are relative, and infinite where the model diverged."""

    error: float
    error_beyond_noise: float
    peak_error: float
    record_errors: tuple[float, ...]
    summary: Json
    """The command's summary.json, with the errors of each channel."""
    report: Report

    def __repr__(self) -> str:
        errors = f"error {self.error:.3%}, {self.error_beyond_noise:.3%} beyond noise"
        return f"<lopinf.Validation of {len(self.record_errors)} record(s): {errors}>"

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def validate(work: Workspace, model_file: str, model: Interface, keywords: Mapping[str, Any]) -> Validation:
    reading = Reading.among(keywords)
    given = records_of(keywords["values"], reading)
    input_columns = reading.inputs if names_columns(reading.inputs, given[0]) else None
    matched = [model.matched(record, input_columns, is_cut=reading.channels is not None) for record in given]
    driven, input_list = with_inputs(matched, reading, model.inputs)
    timed = with_times(driven, model.step(reading))

    geometry = keywords["geometry"]
    figures = keywords["figures"]
    options = data_arguments(timed, reading, selected("channels", reading.channels, timed), input_list)
    options += arguments(
        parameters=keywords["parameters"], geometry=geometry and absolute(geometry), figures=figures and "figures"
    )
    summary = work.run("validate", model_file, *(operand(record, work.folder) for record in timed), "--out=out", *options).summary
    work.deliver("figures", figures)
    return Validation(
        error=_error(summary["error"]),
        error_beyond_noise=_error(summary["error_beyond_noise"]),
        peak_error=_error(summary["peak_error"]),
        record_errors=tuple(_error(record["error"]) for record in summary["records"]),
        summary=summary,
        report=read_report(work.folder / "out"),
    )


def _error(printed: float | None) -> float:
    return math.inf if printed is None else float(printed)
