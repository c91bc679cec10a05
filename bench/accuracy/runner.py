"""Runs one case, and prints its findings as they come."""

import os
import subprocess
import traceback

from figures import Case, Figure, Skipped
from outcomes import Outcome
from program import ProgramError


def run(name: str, case: Case, version: str) -> Outcome:
    """Whatever goes wrong ends this case alone, which keeps the figures that it has by then."""
    outcome = Outcome(name, version)
    started = _cpu_seconds()
    try:
        for finding in case():
            if isinstance(finding, Figure):
                outcome.figures.append(finding)
                _say(_status(finding), name, finding)
            else:
                outcome.notes.append(finding)
                _say("", name, finding)
    except Skipped as reason:
        outcome.skip_reason = str(reason)
        _say("skip", name, reason)
        return outcome
    except (ProgramError, OSError, subprocess.TimeoutExpired) as error:
        outcome.failure = str(error)
    except Exception as error:
        traceback.print_exc()
        outcome.failure = f"{type(error).__name__}: {error}"
    if outcome.failure is not None:
        _say("SHORT", name, outcome.failure)
    outcome.cpu_seconds = _cpu_seconds() - started
    _say("", name, f"took {outcome.cpu_seconds:.0f} s of CPU time")
    return outcome


def _status(figure: Figure) -> str:
    if figure.at_most is None:
        return ""
    return "SHORT" if figure.misses else "ok"


def _say(status: str, name: str, finding: object) -> None:
    print(f"{status:5} {name}: {finding}", flush=True)


def _cpu_seconds() -> float:
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system
