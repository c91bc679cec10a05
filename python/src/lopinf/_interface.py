"""What a model takes and gives, and how data in memory is matched to that."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ._errors import InputError
from ._reading import Reading
from ._records import Record
from ._selection import at_index, item, keys_of
from ._table import Table


@dataclass(frozen=True)
class Interface:
    channels: tuple[str, ...]
    units: tuple[str, ...]
    inputs: tuple[str, ...]
    dt: float | None

    def matched(self, record: Record, input_columns: Any, is_cut: bool = False) -> Record:
        """A bare array gets the model's names, if it has a column for each. `is_cut` says that only some columns are taken."""
        if not isinstance(record, Table) or not record.is_bare:
            return record
        if input_columns is not None and record.width > len(self.channels):
            return self._with_input_columns(record, keys_of("inputs", input_columns))
        if record.width == len(self.channels):
            return record.named(self.channels)
        if is_cut:
            return record
        raise mismatch(record, len(self.channels), "channel")

    def chosen(self, selection: Any) -> list[str] | None:
        """The command's list for some of the model's channels."""
        if selection is None:
            return None
        if isinstance(selection, str) and selection not in self.channels:
            return [selection]
        keys = keys_of("channels", selection)
        return [item(key if isinstance(key, str) else at_index("channels", key, self.channels, "the model")) for key in keys]

    def step(self, reading: Reading) -> float | None:
        return reading.step or self.dt

    def _with_input_columns(self, table: Table, keys: list[Any]) -> Table:
        if any(isinstance(key, str) for key in keys):
            return table
        driving = [at_index("inputs", key, table.columns or (), table.source) for key in keys]
        moving = [name for name in table.names if name not in driving]
        if len(moving) != len(self.channels) or len(driving) != len(self.inputs):
            return table
        names = dict(zip([*moving, *driving], [*self.channels, *self.inputs]))
        return table.named([names[name] for name in table.names])


def mismatch(table: Table, wanted: int, kind: str) -> InputError:
    remedy = "Transpose it" if table.samples == wanted else f"Give it a column for each {kind}, or name its columns"
    found = f"{table.samples} samples of {table.width} column(s)"
    return InputError(f"{table.source}: it has {found}, but the model has {wanted} {kind}(s). {remedy}.")
