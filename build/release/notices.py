"""Collects the licences of the packages that a program holds, as their redistribution requires."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from .common import REPOSITORY, PackagingError

# The text of each licence that a package may name without including it, under its SPDX identifier.
STANDARD_TEXTS = Path(__file__).with_name("licenses")
NOTICE_NAME = re.compile("licen[cs]e|notice|copying", re.IGNORECASE)
RULE = "=" * 80


@dataclass(frozen=True)
class Component:
    name: str
    holder: str
    license: str
    texts: list[Path]


# What is no package of its own.
UNLISTED = [
    Component("plotly.js, in Plotly.NET", "Copyright Plotly, Inc.", "MIT", [STANDARD_TEXTS / "MIT.txt"]),
    Component("DejaVu Sans", "Copyright Bitstream, Inc.", "its own licence", [REPOSITORY / "build/fonts/LICENSE.txt"]),
]


def of(program: Path, caches: list[Path]) -> str:
    """A list of the components, and then each text once, under the names of those that it is for."""
    components = [component(package, caches) for package in packages_in(program)] + UNLISTED
    users = defaultdict(list)
    for part in components:
        for text in part.texts:
            users[text.read_text(encoding="utf-8-sig", errors="replace").strip()].append(part.name)
    listing = "\n".join(f"{part.name}: {part.license}. {part.holder}" for part in components)
    sections = [f"{RULE}\nFor {', '.join(names)}\n{RULE}\n\n{text}" for text, names in users.items()]
    return "\n\n".join(["lopinf holds this work of others.", listing, *sections]) + "\n"


def packages_in(program: Path) -> list[str]:
    """Each as NAME/VERSION, if the program has a file of it."""
    manifest = json.loads((program / "lopinf.deps.json").read_text(encoding="utf-8"))
    assets = manifest["targets"][manifest["runtimeTarget"]["name"]]
    return [
        name.removeprefix("runtimepack.")
        for name, library in manifest["libraries"].items()
        if library["type"] in ("package", "runtimepack") and assets[name].keys() & {"runtime", "native"}
    ]


def component(package: str, caches: list[Path]) -> Component:
    manifests = [manifest for cache in caches for manifest in (cache / package.lower()).glob("*.nuspec")]
    if not manifests:
        raise PackagingError(f"{package} is not in NuGet's cache, so its licence is unknown. Use Microsoft's .NET SDK.")
    folder = manifests[0].parent
    metadata = ElementTree.parse(manifests[0])
    holder = metadata.findtext(".//{*}copyright") or f"Copyright {metadata.findtext('.//{*}authors')}"
    name = package.replace("/", " ")
    texts = sorted(file for file in folder.rglob("*") if file.is_file() and NOTICE_NAME.search(file.name))

    if license_file := metadata.findtext(".//{*}license[@type='file']"):
        return Component(name, holder, "its own licence", sorted({*texts, folder / license_file}))
    identifier = metadata.findtext(".//{*}license") or "not stated"
    standard_text = STANDARD_TEXTS / f"{identifier}.txt"
    if not standard_text.exists():
        remedy = f"If it allows redistribution, add its text to {STANDARD_TEXTS}."
        raise PackagingError(f"the licence of {package} is {identifier}, of which there is no text here. {remedy}")
    return Component(name, holder, identifier, [standard_text, *texts])
