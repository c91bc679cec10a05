"""The tables and sentences of docs/accuracy.md that hold figures."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from cases.families import MAX_GOOD_ERROR, MIN_POOR_ERROR
from cases.forced_response import STROKES
from cases.paper_systems import UNSEEN_CUBICS
from figures import Figure
from manual import markdown
from manual.lookup import NOT_RUN, Lookup
from manual.markdown import cell, decimal, percent


@dataclass(frozen=True)
class Row:
    title: str
    data: str
    case: str
    figures: list[str]
    separator: str = ", "


def _rank_row(title: str, case: str, rank: int) -> Row:
    return Row(title, "Simulated", case, [f"rank {rank} training error", f"rank {rank} test error"], " / ")


RING_DOWN = ["worst frequency error", "worst damping error"]
ROWS = [
    _rank_row("Rod, rank 4: training / test", "rod", 4),
    _rank_row("Rod, rank 6", "rod", 6),
    _rank_row("Rod, rank 8", "rod", 8),
    Row("Rod, chosen rank: test", "Simulated", "rod", ["chosen rank, test error"]),
    Row("The same on 27 unseen starts: median, worst", "Simulated", "rod-unseen", ["median of 27", "worst of 27"]),
    _rank_row("Membrane, rank 10", "membrane", 10),
    _rank_row("Membrane, rank 12", "membrane", 12),
    Row("Strip, unseen load", "Finite elements", "strip", ["unseen load"]),
    Row("The same with 2% noise and offsets", "Finite elements", "noise", ["unseen load"]),
    Row("Pendulum, last third", "Measured", "pendulum", ["last third"]),
    Row("Sloshing, unseen record: mean error over the largest state", "Measured", "sloshing", ["NMTE of record 2"]),
    Row("Beam: worst error of frequency, of damping", "Simulated", "beam-simulated", RING_DOWN),
    Row("The same", "Measured", "beam-measured", RING_DOWN),
]
LAB_ROWS = [
    Row(
        "Silverbox, RMS error in mV: multisine, arrow",
        "Measured",
        "silverbox",
        ["multisine, RMS error in mV", "arrow, RMS error in mV"],
    ),
    Row(
        "Bouc-Wen hysteresis, RMS error in µm: multisine, sweep",
        "Simulated",
        "bouc-wen",
        ["multisine, RMS error in µm", "sinesweep, RMS error in µm"],
    ),
    Row("Steering mirror, RMS error in µm", "Measured", "steering-mirror", ["mean RMS error in µm"]),
    Row("Double beam: mean error over the largest state", "Measured", "double-beam", ["NMTE"]),
    Row("Hammer test: worst frequency, record", "Measured", "hammer", ["worst of three frequencies", "whole record"]),
    Row("Ship roll, from the raw file", "Measured", "ship-roll", ["another run"]),
    Row("Strip, loaded at another place: worst of five fits", "Finite elements", "steady", ["worst of five fits"]),
    Row("One mode over 1,250 cycles: training error", "Simulated", "long-ring-down", ["training error"]),
]
FAMILIES = {
    "few-sensors": "Four modes and a hardening spring, seen by one accelerometer",
    "raw-hammer": "Hammer tests as recorded, with a quiet start, offsets and drift",
    "shaker": "A beam under random force, tried on a swept sine",
    "shake-table": "A frame of three storeys with a bumper, on a shaken base",
    "joint": "A beam with a bolted joint that slips",
    "clearance": "A beam that hits a stop on one side",
    "two-wells": "A buckled beam that snaps through",
    "large-rotation": "A cantilever whose tip turns by 60 degrees",
    "heated": "A beam that softens as it warms, recorded at three temperatures and tried at a fourth",
}
BAND_ROWS: list[tuple[str, str, Callable[[float], str]]] = [
    ("uncertainty", "share of the truth in the band", percent),
    ("uncertainty", "median half-width over the error", decimal),
    ("uncertainty", "median half-width over the motion", percent),
    ("intervals", "share of frequencies in their intervals", percent),
    ("intervals", "share of damping ratios in their intervals", percent),
]
METHODS = ["LOpInf", "POD-SpML", "LOpInf-SpML", "auto"]
BEAMS = ["reproduce-beam-simulated", "reproduce-beam-measured"]


def cases(table: list[Row], results: Lookup) -> str:
    rows = []
    for row in table:
        figures = [results.figure(row.case, name) for name in row.figures]
        targets = row.separator.join(map(markdown.target, figures))
        values = row.separator.join(map(markdown.beside_target, figures))
        rows.append([row.title, row.data, targets, values])
    return markdown.table(["Case", "Data", "Target", "`auto`"], rows)


def families(results: Lookup) -> str:
    rows = []
    for case, description in FAMILIES.items():
        errors = [results.figure(case, name) for name in ("median error", "worst error")]
        targets = ", ".join(map(markdown.percent_target, errors))
        misleading = cell(results.figure(case, "misleading verdicts"), "{:.0f}".format)
        rows.append([f"`{case}`", description, targets, *(cell(error, percent) for error in errors), misleading])
    header = ["Family", "Rig", "Target: median, worst", "Median", "Worst", "Misleading verdicts"]
    seeds = sorted({results.text(case, "seeds") for case in FAMILIES} - {NOT_RUN})
    remarks = (
        f"The rigs were drawn with the seeds {' or '.join(seeds)}. A verdict misleads if it is `good` where the error "
        f"is above {MAX_GOOD_ERROR:.0%}, or anything else where it is below {MIN_POOR_ERROR:.0%}."
    )
    return f"{markdown.table(header, rows)}\n\n{markdown.paragraph(remarks)}"


def parameters(results: Lookup) -> str:
    def errors(whose: str, cubic: float) -> str:
        figures = [results.figure("rod-cubic", f"{part} error{whose} at {cubic:g}") for part in ("training", "test")]
        return " / ".join(cell(figure, markdown.scientific) for figure in figures)

    rows = [[markdown.scientific(cubic), errors("", cubic), errors(" of a fit", cubic)] for cubic in UNSEEN_CUBICS]
    return markdown.table(["`cubic`", "One model: training / test", "A model fitted there"], rows)


def bands(results: Lookup) -> str:
    def target(figure: Figure | None, write: Callable[[float], str]) -> str:
        if figure is None or figure.at_most is None:
            return NOT_RUN
        return f"At least {write(figure.at_least)}" if figure.at_least > 0 else f"At most {write(figure.at_most)}"

    rows = []
    for case, name, write in BAND_ROWS:
        figure = results.figure(case, name)
        rows.append([name.capitalize(), target(figure, write), cell(figure, write)])
    return markdown.table(["Figure", "Target", "Found"], rows)


def forced_response(results: Lookup) -> str:
    def quote(name: str, write: Callable[[float], str] = percent) -> str:
        return cell(results.figure("forced-sloshing", name), write)

    def ratio(value: float) -> str:
        return "1" if value == 1 else decimal(value)

    def offset(error: float) -> str:
        return f"{abs(error):.0%} too {'low' if error < 0 else 'high'}"

    largest = max(STROKES)
    rows = [
        [
            f"{stroke}%",
            quote(f"median error at {stroke}%"),
            quote(f"relative force at {stroke}%", ratio),
            ratio(stroke / largest),
        ]
        for stroke in STROKES
    ]
    rows.append(["All points", quote("median error"), "", ""])
    header = ["Stroke", "Median amplitude error", "Calibrated force over the largest", "Stroke over the largest"]
    remarks = (
        f"The highest level reaches {results.text('forced-sloshing', 'largest amplitude')}, and the model puts its "
        f"peak {quote('error of the highest peak frequency', offset)} in frequency. Without the calibration point's "
        f"phase, that level's error is {quote(f'without phase, median error at {largest}%')} and the overall median "
        f"{quote('without phase, median error')}."
    )
    return f"{markdown.table(header, rows)}\n\n{markdown.paragraph(remarks)}"


def reproductions(results: Lookup) -> str:
    parts = [
        _system_table(results, "rod", ["Intrusive", *METHODS], [4, 6, 8]),
        _system_table(results, "membrane", METHODS, [10, 12]),
        _beam_table(results),
        markdown.paragraph(_claims(results)),
    ]
    return "\n\n".join(parts)


def _method_title(method: str) -> str:
    return "`auto`" if method == "auto" else method


def _system_table(results: Lookup, system: str, methods: list[str], ranks: list[int]) -> str:
    header = ["Method", f"{system.capitalize()}, rank {ranks[0]}", *(f"Rank {rank}" for rank in ranks[1:])]
    rows = [
        [_method_title(method), *(results.text(f"reproduce-{system}", f"{method}, rank {rank}") for rank in ranks)]
        for method in methods
    ]
    return markdown.table(header, rows)


def _beam_table(results: Lookup) -> str:
    def shortened(printed: str) -> str:
        """The program prints three digits, or words where it has no number."""
        try:
            return f"{decimal(float(printed.removesuffix('%')))}%"
        except ValueError:
            return printed

    def errors(case: str, method: str) -> str:
        if results.text(case, f"{method}, training / test error") == "unstable":
            return "unstable"
        frequency = results.text(case, f"{method}, worst frequency error")
        damping = results.text(case, f"{method}, median damping error")
        return f"{shortened(frequency)}, {shortened(damping)}"

    header = ["Worst error of frequency, median error of damping", "Beam, simulated", "Beam, measured under a hammer"]
    rows = [[_method_title(method), *(errors(case, method) for case in BEAMS)] for method in METHODS]
    return markdown.table(header, rows)


def _claims(results: Lookup) -> str:
    reproduced = ["reproduce-rod", "reproduce-membrane", *BEAMS]
    epochs = sorted({results.text(case, "epochs") for case in reproduced} - {NOT_RUN})
    return (
        f"The networks were trained for {' or '.join(epochs)} epochs. Of the paper's claims, "
        f"{results.text('reproduce-rod', 'claims that hold')} hold on the rod, and "
        f"{results.text('reproduce-membrane', 'claims that hold')} on the membrane. LOpInf-SpML's median error on the "
        f"rod's 27 unseen starts is {results.text('reproduce-rod', 'median error on the unseen starts')}."
    )


# By the names in the page's markers.
BLOCKS: dict[str, Callable[[Lookup], str]] = {
    "table": partial(cases, ROWS),
    "lab": partial(cases, LAB_ROWS),
    "families": families,
    "parameters": parameters,
    "bands": bands,
    "response": forced_response,
    "reproduce": reproductions,
}
