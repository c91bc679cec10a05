"""Runs the acceptance cases through the command line, and makes the figures of docs/accuracy.md.

LOPINF is the program to check (default: a fresh release build), and LOPINF_SHARED the folder of the public data.
The exit status is 1 if a case fails or misses a target, and 2 if the run itself cannot be done.
"""

import argparse
import os
import sys
from pathlib import Path

import catalog
import outcomes
import program
import runner
from cases.reproductions import DEFAULT_EPOCHS
from figures import Case
from manual import page
from outcomes import Outcome
from paths import ROOT


def seed_list(text: str) -> list[int]:
    return [int(seed) for seed in text.split(",")]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 bench/accuracy", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="the cases or sections to run (default: all)")
    add("--list", action="store_true", help="list the sections and their cases")
    add("--update", action="store_true", help="rewrite the figures in docs/accuracy.md")
    add("--no-run", action="store_true", help="run nothing, and report the kept results")
    add("--results", type=Path, default=ROOT / "out/accuracy", metavar="DIR", help="default: out/accuracy")
    add("--epochs", type=int, default=DEFAULT_EPOCHS, metavar="N", help="of the reproductions (default: %(default)s)")
    add(
        "--seeds",
        type=seed_list,
        default=os.environ.get("SEEDS", "0,1,2"),
        metavar="N,N",
        help="the structures to draw from each family (default: SEEDS, or 0,1,2)",
    )
    return parser.parse_args()


def run_cases(cases: dict[str, Case], results: Path) -> list[Outcome]:
    results.mkdir(parents=True, exist_ok=True)
    version = program.version()
    print(f"lopinf {version}", flush=True)
    done = []
    for name, case in cases.items():
        outcome = runner.run(name, case, version)
        if outcome.skip_reason is None:
            outcomes.keep(outcome, results)
        done.append(outcome)
    return done


def print_verdict(done: list[Outcome]) -> bool:
    """The last line repeats whatever fell short. Returns whether nothing did."""
    if skipped := [outcome.case for outcome in done if outcome.skip_reason is not None]:
        print(f"Skipped: {' '.join(skipped)}")
    shortfalls = [shortfall for outcome in done for shortfall in outcome.shortfalls]
    if shortfalls:
        print("; ".join(shortfalls))
    else:
        print("all hold" if any(outcome.figures for outcome in done) else "nothing was measured")
    return not shortfalls


def main() -> int:
    arguments = parse_arguments()
    sections = catalog.sections(arguments.results, arguments.epochs, arguments.seeds)
    if arguments.list:
        for name, section in sections.items():
            print(f"{name}: {' '.join(section)}")
        return 0

    chosen = catalog.select(sections, arguments.names)
    if arguments.no_run:
        done = outcomes.kept(list(chosen), arguments.results)
    else:
        done = run_cases(chosen, arguments.results)

    every_case = list(catalog.select(sections, []))
    blocks = page.render(outcomes.kept(every_case, arguments.results))
    page.show(blocks)
    if arguments.update:
        page.update(ROOT / "docs/accuracy.md", blocks)
    return 0 if print_verdict(done) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (program.ProgramError, OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        print("Stopped. The results of the finished cases are kept.", file=sys.stderr)
        sys.exit(130)
