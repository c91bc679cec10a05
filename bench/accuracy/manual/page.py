"""Prints the blocks of figures, and puts them between their markers in the page."""

from dataclasses import dataclass
from pathlib import Path

from manual.blocks import BLOCKS
from manual.lookup import Lookup
from outcomes import Outcome
from paths import write_atomically

END_MARKER = "<!-- end of figures -->"


@dataclass(frozen=True)
class Block:
    name: str
    markdown: str
    versions: set[str]
    missing_cases: set[str]


def render(outcomes: list[Outcome]) -> list[Block]:
    """The blocks for which there is at least one result."""
    blocks = []
    for name, write in BLOCKS.items():
        results = Lookup(outcomes)
        markdown = write(results)
        if results.versions:
            blocks.append(Block(name, markdown, results.versions, results.missing))
    return blocks


def show(blocks: list[Block]) -> None:
    for block in blocks:
        print(f"\n{block.markdown}\n")
        if block.missing_cases:
            print(f"Section '{block.name}' lacks figures of: {' '.join(sorted(block.missing_cases))}")
    versions = {version for block in blocks for version in block.versions}
    if len(versions) > 1:
        print(f"warning: these figures come from different builds: {', '.join(sorted(versions))}")


def update(path: Path, blocks: list[Block]) -> None:
    """A block that lacks a figure stays as it is."""
    complete = [block for block in blocks if not block.missing_cases]
    text = path.read_text(encoding="utf-8")
    for block in complete:
        marker = f"<!-- figures: {block.name} -->"
        before, _, rest = text.partition(marker)
        old, end, after = rest.partition(END_MARKER)
        if not end or "<!--" in old:
            raise ValueError(f"{path} needs the lines {marker} and {END_MARKER} around those figures. Put them back.")
        text = f"{before}{marker}\n\n{block.markdown}\n\n{END_MARKER}{after}"
    write_atomically(path, text)

    rewritten = [block.name for block in complete]
    for name in BLOCKS:
        print(f"{path.name}, section '{name}': {'rewritten' if name in rewritten else 'left, for lack of figures'}")
