"""Turns keywords into the command's options, and options in its messages back into keywords."""

from __future__ import annotations

import re
from typing import Any, Iterable, Mapping

import numpy as np

# Other options differ from their keywords only by dashes.
_RENAMED = {"from_": "from", "parameters": "parameter", "settings": "set", "frequencies": "range"}
_KEYWORDS = {option: keyword for keyword, option in _RENAMED.items()}

# A pandas series gives its labels to these, and only its numbers to others.
_NAMED_VALUES = ("parameters", "settings")

_NUMBER = r"-?\d+(?:\.\d+)?(?:E[-+]?\d+)?"
_OPTION = re.compile(
    rf"""(?<!\w)'[^']*'                             # a name from the user's data, which stays as it is
    | (?<![^\s(])--(?P<option>[a-z]+(?:-[a-z]+)*)
      (?:\ (?:(?P<name>\w+)=)?(?P<number>{_NUMBER})(?![\w-]|[.,]\d))?""",
    re.VERBOSE,
)


def arguments(**keywords: Any) -> list[str]:
    """None and False give no option. A mapping gives one NAME=VALUE for each entry."""
    words = []
    for keyword, value in keywords.items():
        option = "--" + _RENAMED.get(keyword, keyword).replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            words += [option] if value else []
        elif isinstance(value, Mapping) or (keyword in _NAMED_VALUES and hasattr(value, "items")):
            words += [f"{option}={name}={_text(entry)}" for name, entry in value.items()]
        elif value is not None and (text := _text(value)):
            words.append(f"{option}={text}")
    return words


def numbered(index: int) -> str:
    """The command counts from 1. A range is never taken for the name of a channel, as a number may be."""
    return f"{index + 1}-{index + 1}"


def reworded(message: str) -> str:
    """A message of the command, with keywords for its options, and with indices for what `numbered` gave it."""
    message = re.sub(r"(?<=[ls] )'(\d+)-\1'", lambda match: str(int(match[1]) - 1), message)
    message = re.sub(r"numbers (?:or ranges )?from 1 to (\d+)", lambda match: f"indices from 0 to {int(match[1]) - 1}", message)
    message = re.sub(r"(?<=--time )a number from 1 to (\d+)", lambda match: f"an index from 0 to {int(match[1]) - 1}", message)
    return _OPTION.sub(_as_keyword, message)


def _as_keyword(match: re.Match[str]) -> str:
    if match["option"] is None:
        return match[0]
    keyword = _KEYWORDS.get(match["option"], match["option"].replace("-", "_"))
    if match["name"] is not None:
        return f'`{keyword}={{"{match["name"]}": {match["number"]}}}`'
    return f"`{keyword}`" if match["number"] is None else f"`{keyword}={match['number']}`"


def _text(value: Any) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(_text, value))

    # A float prints with all the digits that tell it from its neighbours.
    return str(value)
