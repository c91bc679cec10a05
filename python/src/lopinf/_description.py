"""A model's modes, and the page that stands in for the report of its fit."""

from __future__ import annotations

from dataclasses import dataclass, fields
from html import escape
from typing import Sequence

from ._report import Report
from ._types import Json

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; margin: 1em; color: #222; background: #fff }
h1 { font-size: 1.2em } th, td { padding: 0.1em 1.5em 0.1em 0; text-align: right } pre { white-space: pre-wrap }
"""


@dataclass(frozen=True)
class Mode:
    """A mode at small motion, and at its largest amplitude in the records. A half-width is that of a 90% interval."""

    frequency_hz: float
    damping_ratio: float
    full_amplitude_frequency_hz: float | None
    full_amplitude_damping_ratio: float | None
    frequency_hz_half_width: float | None
    damping_ratio_half_width: float | None
    full_amplitude_frequency_hz_half_width: float | None
    full_amplitude_damping_ratio_half_width: float | None


def modes_of(summary: Json) -> tuple[Mode, ...]:
    return tuple(Mode(**{field.name: mode.get(field.name) for field in fields(Mode)}) for mode in summary["modes"])


def page_of(summary: Json, facts: Sequence[str]) -> Report:
    rows = "".join(
        f"<tr><td>{number}</td><td>{_cell(mode.frequency_hz)}</td><td>{_cell(mode.damping_ratio)}</td>"
        f"<td>{_cell(mode.full_amplitude_frequency_hz)}</td></tr>"
        for number, mode in enumerate(modes_of(summary), start=1)
    )
    headings = "<tr><th>Mode</th><th>Frequency (Hz)</th><th>Damping ratio</th><th>At full amplitude (Hz)</th></tr>"
    elements = "".join(f"<p>{escape(element['description'])}</p>" for element in summary["elements"])
    equations = escape("\n".join(summary["equations"]))
    return Report(
        f'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>lopinf model</title><style>{_STYLE}</style></head>'
        f"<body><h1>lopinf model</h1><p>{escape(', '.join(facts))}</p><table>{headings}{rows}</table>{elements}"
        f"<pre>{equations}</pre><p>A model file does not hold the report of its fit. Use validate to see it against a record.</p>"
        "</body></html>"
    )


def _cell(number: float | None) -> str:
    return "" if number is None else f"{number:.5g}"
