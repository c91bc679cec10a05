"""The paper's rod and membrane."""

import itertools
from functools import cache
from pathlib import Path

import numpy as np

from arrays import Array
from cases import strip
from commands import fit, predict, read_channels
from figures import Figure, Findings
from measures import relative_error
from paths import scratch
from program import lopinf
from structures import systems
from structures.systems import MEMBRANE_DT, ROD_DT

OPENING = 50
# The paper's grid of modal velocities.
UNSEEN_STARTS = list(itertools.product([0.05, 0.0875, 0.125], [0.01, 0.03, 0.05], [0.04, 0.0575, 0.125]))
# Training and test error by rank. The rod's are the paper's figures for LOpInf-SpML.
ROD_TARGETS = {4: (2.5e-2, 7.9e-2), 6: (1.1e-2, 2.8e-2), 8: (8.1e-3, 2.6e-2)}
# The stiffnesses of the cubic springs that one model is learned at, and those that it is tried at.
LEARNED_CUBICS = (1e5, 2.5e5, 4e5)
UNSEEN_CUBICS = (1.5e5, 3.5e5)
MEMBRANE_TARGETS = {10: (1.5e-3, 3e-3), 12: (1.1e-3, 3e-3)}


@cache
def _rod_record() -> Array:
    return systems.rod()[0]


@cache
def _membrane_record() -> Array:
    return systems.membrane()


def _fit_rod(records: list[Array], *options: object) -> Path:
    return fit([record[:8001] for record in records], ROD_DT, "--validate-from", 7.5, "--conservative", *options)


@cache
def _rod_model(*options: object) -> Path:
    return _fit_rod([_rod_record()], *options)


def _errors_of_halves(model: Path, record: Array, dt: float, *options: object) -> tuple[float, float]:
    prediction = predict(model, record, dt, OPENING, *options)
    half = len(record) // 2 + 1
    return relative_error(record[:half], prediction[:half]), relative_error(record[half:], prediction[half:])


def _rod_errors(*options: object) -> tuple[float, float]:
    return _errors_of_halves(_rod_model(*options), _rod_record(), ROD_DT)


def _membrane_errors(*options: object) -> tuple[float, float]:
    model = fit([_membrane_record()[:3501]], MEMBRANE_DT, "--validate-from", 15, *options)
    return _errors_of_halves(model, _membrane_record(), MEMBRANE_DT)


def _at_rank(rank: int, errors: tuple[float, float], targets: tuple[float, float]) -> Findings:
    for part, error, target in zip(("training", "test"), errors, targets):
        yield Figure(f"rank {rank} {part} error", error, target)


def simulate() -> Findings:
    for name, record in ("rod", _rod_record()), ("membrane", _membrane_record()):
        out = scratch("record.csv")
        lopinf("simulate", name, "--out", out)
        yield Figure(f"{name} against the reference", relative_error(record, read_channels(out)), 1e-6)


def linear() -> Findings:
    """Linear LOpInf must be about as wrong as in the paper, so its targets have a lower end."""
    _, test = _rod_errors("--method", "lopinf", "--rank", 6)
    yield Figure("rod test error", test, at_least=0.07, at_most=0.12)
    training, _ = _membrane_errors("--method", "lopinf", "--rank", 10)
    yield Figure("membrane training error", training, at_least=0.2, at_most=0.32)


def paper_method() -> Findings:
    yield Figure("strip, unseen load", strip.unseen_error("--method", "lopinf-spml", "--rank", 3), 0.1)
    training, test = _membrane_errors("--method", "lopinf-spml", "--rank", 12)
    yield Figure("membrane training error", training, 2e-2)
    yield Figure("membrane test error", test, 8e-2)


def rod() -> Findings:
    for rank, targets in ROD_TARGETS.items():
        yield from _at_rank(rank, _rod_errors("--rank", rank), targets)
    _, test = _rod_errors()
    yield Figure("chosen rank, test error", test, 1.5e-2)


def rod_unseen() -> Findings:
    model = _rod_model()
    errors = [relative_error(record, predict(model, record, ROD_DT, OPENING)) for record in systems.rod(UNSEEN_STARTS)]
    yield Figure("median of 27", float(np.median(errors)), 4e-2)
    yield Figure("worst of 27", float(np.max(errors)), 0.2)


def membrane() -> Findings:
    for rank, targets in MEMBRANE_TARGETS.items():
        yield from _at_rank(rank, _membrane_errors("--rank", rank), targets)


def rod_cubic() -> Findings:
    """One model over the stiffness of the cubic springs, against a model fitted at each value between."""
    listed = ",".join(map(str, LEARNED_CUBICS))
    family = _fit_rod([systems.rod(cubic=cubic)[0] for cubic in LEARNED_CUBICS], "--parameter", f"cubic={listed}")
    for cubic in UNSEEN_CUBICS:
        record = systems.rod(cubic=cubic)[0]
        between = _errors_of_halves(family, record, ROD_DT, "--parameter", f"cubic={cubic}")
        there = _errors_of_halves(_fit_rod([record]), record, ROD_DT)
        for part, error, rival in zip(("training", "test"), between, there):
            yield Figure(f"{part} error at {cubic:g}", error, 2 * rival)
            yield Figure(f"{part} error of a fit at {cubic:g}", rival)
