"""Every case, by section and name."""

from functools import partial
from pathlib import Path

from cases import beam, families, files, forced_response, lab, paper_systems, reproductions, single_mode, strip
from figures import Case

Sections = dict[str, dict[str, Case]]


def sections(results: Path, epochs: int, seeds: list[int]) -> Sections:
    """All but `methods` and `files` make figures of docs/accuracy.md."""
    reproduce = reproductions.Reproductions(results, epochs)
    rigs: dict[str, Case] = {
        family.__name__.replace("_", "-"): partial(families.errors, family, seeds) for family in families.TARGETS
    }
    return {
        "table": {
            "rod": paper_systems.rod,
            "rod-unseen": paper_systems.rod_unseen,
            "membrane": paper_systems.membrane,
            "strip": strip.unseen_load,
            "noise": strip.noise,
            "pendulum": single_mode.pendulum,
            "sloshing": single_mode.sloshing,
            "beam-simulated": beam.simulated,
            "beam-measured": beam.measured,
        },
        "response": {"forced-sloshing": forced_response.sloshing},
        "reproduce": {
            "reproduce-rod": partial(reproduce.system, "rod"),
            "reproduce-membrane": partial(reproduce.system, "membrane"),
            "reproduce-beam-simulated": reproduce.simulated_beam,
            "reproduce-beam-measured": reproduce.measured_beam,
        },
        "methods": {
            "simulate": paper_systems.simulate,
            "linear": paper_systems.linear,
            "paper-method": paper_systems.paper_method,
            "bounded": strip.bounded,
        },
        "files": {
            "ordinary-files": files.ordinary_files,
            "public-files": files.public_files,
            "bad-files": files.bad_files,
            "saved-files": files.saved_files,
        },
        "lab": {
            "silverbox": lab.silverbox,
            "bouc-wen": lab.bouc_wen,
            "steering-mirror": lab.steering_mirror,
            "double-beam": lab.double_beam,
            "mimicking-pairs": lab.mimicking_pairs,
            "hammer": lab.hammer,
            "ship-roll": lab.ship_roll,
            "steady": strip.steady,
            "long-ring-down": single_mode.long_ring_down,
        },
        "families": rigs,
        "parameters": {"rod-cubic": paper_systems.rod_cubic},
        "bands": {
            "uncertainty": partial(families.uncertainty, seeds),
            "intervals": partial(single_mode.intervals, seeds),
        },
    }


def select(catalog: Sections, names: list[str]) -> dict[str, Case]:
    """The cases that these names of sections and cases stand for, each once. No names stand for all."""
    every = {name: case for section in catalog.values() for name, case in section.items()}
    chosen: dict[str, Case] = {}
    for name in names:
        if name in catalog:
            chosen |= catalog[name]
        elif name in every:
            chosen[name] = every[name]
        else:
            raise ValueError(f"there is no case or section '{name}'. --list shows them.")
    return chosen or every
