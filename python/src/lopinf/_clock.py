"""The times of a prediction's start and of its load."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ._errors import InputError
from ._reading import Reading
from ._records import Record, span_arguments
from ._table import Table
from ._workspace import Workspace

# As in the command, a sample this part of a step before `from_` is still taken.
_SLACK = 1e-6


@dataclass(frozen=True)
class _Span:
    first: float
    last: float
    step: float | None


def on_one_clock(
    work: Workspace, start: Record | None, load: Record | None, reading: Reading, fitted_step: float | None
) -> tuple[Record | None, Record | None]:
    """An array without times begins with the other record, and has its step unless one is given."""
    tables = [record for record in (start, load) if isinstance(record, Table)]
    epoch = next((table.epoch for table in tables if table.epoch is not None), None)

    def timed(record: Record | None, other: Record | None) -> Record | None:
        if not isinstance(record, Table):
            return record
        if record.times is not None:
            return replace(record, times=record.seconds(epoch))
        if other is None or (isinstance(other, Table) and other.times is None):
            return record.timed(reading.step or fitted_step)
        span = _span(work, other, _for_load(reading) if other is load else replace(reading, from_=None, until=None))
        return record.timed(reading.step or span.step or fitted_step, span.first)

    return timed(start, load), timed(load, start)


def whole_duration(work: Workspace, start: Record | None, load: Record | None, reading: Reading) -> float:
    """To the end of the load, or else of the start."""
    if load is None:
        if start is None:
            raise InputError("A state does not say how long to simulate. Give `duration`, in seconds.")
        opening = _span(work, start, reading)
        return opening.last - opening.first
    if start is None:
        loading = _span(work, load, replace(_for_load(reading), from_=reading.from_, records=reading.records, var=reading.var))
        return loading.last - loading.first
    return max(0, _span(work, load, _for_load(reading)).last - _span(work, start, reading).first)


def _for_load(reading: Reading) -> Reading:
    """What chooses a part of the start does not apply to the load."""
    return replace(reading, from_=None, until=None, records=None, var=None, names=None, units=None)


def _span(work: Workspace, record: Record, reading: Reading) -> _Span:
    if not isinstance(record, Table):
        report = work.run("inspect", str(record), *span_arguments([record], reading), aside=True).summary
        if not report.get("records"):
            raise InputError(f"{record}: {report.get('question') or 'it holds no record. Give data here.'}")
        found = report["records"][0]
        return _Span(found["from"], found["from"] + found["duration"], found["step"])
    times = record.seconds()
    step = float(times[-1] - times[0]) / (len(times) - 1) if len(times) > 1 else None
    slack = _SLACK * (step or 0)
    lowest = -np.inf if reading.from_ is None else reading.from_ - slack
    highest = np.inf if reading.until is None else reading.until + slack
    kept = times[(times >= lowest) & (times <= highest)]

    # Where nothing is left, the command says so.
    return _Span(float(kept[0]), float(kept[-1]), step) if len(kept) else _Span(0, 0, step)
