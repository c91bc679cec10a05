"""Turns choices of channels and records into the command's lists. Integers count from 0, as elsewhere in Python."""

from __future__ import annotations

import re
from typing import Any, Sequence

from ._errors import InputError
from ._options import numbered
from ._reading import is_key
from ._table import Table


def keys_of(keyword: str, selection: Any) -> list[Any]:
    try:
        keys = [selection] if is_key(selection) else list(selection)
    except TypeError:
        keys = []
    if not keys or not all(map(is_key, keys)):
        raise InputError(f"`{keyword}` is {selection!r}, but must be a name or an index, or a list of them.")
    return keys


def in_files(keyword: str, selection: Any) -> list[str] | None:
    """A lone string is a list as the command takes it, such as "a1,a2" or "2-5"."""
    if selection is None:
        return None
    if isinstance(selection, str) and selection:
        return [selection]
    keys = keys_of(keyword, selection)
    if any(not isinstance(key, str) and key < 0 for key in keys):
        raise InputError(f"`{keyword}` is {selection!r}, but an index must be 0 or more here. Count from the first.")
    return [item(key) if isinstance(key, str) else numbered(key) for key in keys]


def in_table(keyword: str, selection: Any, table: Table, positions: Sequence[str] | None) -> list[str] | None:
    """An integer is an index into `positions`, or without those the label of a frame's column."""
    if selection is None:
        return None

    def one(key: Any) -> str:
        if not isinstance(key, str) and positions is not None:
            return item(at_index(keyword, key, positions, table.source))
        if (name := table.name_of(key)) is not None:
            return item(name)
        if isinstance(key, str):
            return key
        raise InputError(f"{table.source}: it has no column labelled {key}. Give `{keyword}` the labels of its columns.")

    return [one(key) for key in keys_of(keyword, selection)]


def at_index(keyword: str, index: int, names: Sequence[str], owner: str) -> str:
    if not -len(names) <= index < len(names):
        raise InputError(f"`{keyword}` has the index {index}, but {owner} has {len(names)} column(s). Count them from 0.")
    return names[index]


def item(name: str) -> str:
    """A comma would end an item of a list. As a pattern, the name finds its channel all the same."""
    return re.sub(r"[\\*?]", r"\\\g<0>", name).replace(",", "?") if "," in name else name
