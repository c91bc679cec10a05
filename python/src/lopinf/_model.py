"""A learned model, and what can be done with it."""

from __future__ import annotations

import io
import json
import zipfile
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from typing import Iterator, Literal, Mapping, Sequence

from . import _predict, _response, _validation
from ._description import Mode, modes_of, page_of
from ._errors import InputError
from ._files import absolute, write_atomically
from ._interface import Interface
from ._options import arguments
from ._prediction import Prediction
from ._report import Report, framed
from ._response import Response
from ._types import Data, Device, FilePath, Json, Language, Numbers, Quantity, Records, SampleAxis, Selection, Units
from ._validation import Validation
from ._workspace import Workspace, workspace

FILE_NAME = "model.npz"
_ABOUT = "model.json"

# So many names or frequencies fit on a line.
_MAX_LISTED = 4

# In pixels. It shows a few modes and their equations.
_DESCRIPTION_HEIGHT = 340


class Model:
    """A learned model. `fit` and `load` make one. It never changes and needs no file, so threads can share it, and it pickles."""

    def __init__(self, content: bytes, summary: Json, notes: tuple[str, ...], report: Report | None, dt: float | None) -> None:
        self._content = content
        self._summary = summary
        self._notes = notes
        self._report = report
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            about = json.loads(archive.read(_ABOUT))
        self._interface = Interface(
            channels=tuple(channel["name"] for channel in about["channels"]),
            units=tuple(channel.get("unit") or "" for channel in about["channels"]),
            inputs=tuple(channel["name"] for channel in about.get("inputs") or []),
            dt=dt,
        )

    @property
    def rank(self) -> int:
        return int(self._summary["rank"])

    @property
    def channels(self) -> tuple[str, ...]:
        """The names of the outputs, in the order of an array's columns."""
        return self._interface.channels

    @property
    def units(self) -> tuple[str, ...]:
        """Of each channel, and empty where unknown."""
        return self._interface.units

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names of what drives it. A model of free motion has none."""
        return self._interface.inputs

    @property
    def parameters(self) -> dict[str, tuple[float, float]]:
        """The lowest and the highest recorded value of each parameter."""
        return {entry["name"]: (float(entry["lowest"]), float(entry["highest"])) for entry in self._summary["parameters"]}

    @property
    def dt(self) -> float | None:
        """The time step of the fitted records, and the default for arrays. None where they differ, and for a loaded model."""
        return self._interface.dt

    @property
    def modes(self) -> tuple[Mode, ...]:
        """With parameters, those in the middle of their ranges."""
        return modes_of(self._summary)

    @property
    def equations(self) -> tuple[str, ...]:
        """As lines of text, or none where they are too long to read."""
        return tuple(self._summary["equations"])

    @property
    def verdict(self) -> Literal["good", "poor"] | None:
        """That of the fit, or None for a loaded model. summary["reason"] explains a poor one."""
        return self._summary.get("verdict")

    @property
    def summary(self) -> Json:
        """The fit's summary.json. For a loaded model, what `lopinf inspect --json` prints."""
        return deepcopy(self._summary)

    @property
    def notes(self) -> tuple[str, ...]:
        """What the fit assumed about its data."""
        return self._notes

    @property
    def report(self) -> Report:
        """The fit's report. A loaded model has only a short page of its modes and equations."""
        return self._report or page_of(self._summary, self._facts())

    def save(self, path: FilePath) -> Path:
        """Writes the model file, and returns its path. A path that does not end in .npz is a folder, which gets model.npz."""
        file = absolute(path)
        if file.suffix.lower() != ".npz" or file.is_dir():
            file /= FILE_NAME
        write_atomically({file: self._content})
        return file

    def predict(
        self,
        start: Data | None = None,
        *,
        dt: float | None = None,
        duration: float | None = None,
        inputs: Selection | Data | None = None,
        state: Data | None = None,
        force: Data | None = None,
        parameters: Mapping[str, float] | None = None,
        uncertainty: bool = False,
        mass: float | None = None,
        calibrate: Numbers | None = None,
        at: str | None = None,
        observe: str | None = None,
        mode: int | None = None,
        fs: float | None = None,
        time: str | int | Data | None = None,
        time_unit: str | None = None,
        names: Sequence[str] | None = None,
        units: Units | None = None,
        quantity: Quantity | None = None,
        channels: Selection | None = None,
        records: Selection | None = None,
        from_: float | None = None,
        until: float | None = None,
        band: Numbers | None = None,
        samples: SampleAxis | None = None,
        var: str | Sequence[str] | None = None,
        axes: str | Sequence[str] | None = None,
        device: Device | None = None,
        progress: bool = True,
    ) -> Prediction:
        """Simulates the model, and returns an array of samples x channels with round(duration / dt) + 1 rows.

        Keywords that are not described here are as in `lopinf.fit`, or the options of `lopinf predict` of the same name.

        Args:
            start: A record whose first samples give the initial state. The prediction begins at the first of them.
            dt: The time step of the arrays, and of the result. By default that of the data's times, or else `Model.dt`.
            duration: In seconds. By default to the end of `inputs` or `force`, or else of `start`.
            inputs: The model's inputs, as samples x inputs. Without `start` or `state`, the motion begins at rest.
            state: In place of `start`: (displacements, velocities) of the channels.
            force: For a model of free motion: forces in newtons, named as the channels where they act. A bare vector acts at
                `at`. It needs `mass` in kg, or `calibrate` as one measured point (frequency in Hz, amplitude, force).
            parameters: The value of each of the model's parameters.
            uncertainty: Whether to compute the 90% band, as the result's `half_width`.
            channels: The channels to return. Indices are those of `Model.channels`.
        """
        keywords = dict(locals())
        with self._workspace(progress) as work:
            return _predict.predict(work, FILE_NAME, self._interface, keywords)

    def validate(
        self,
        values: Records,
        *,
        dt: float | None = None,
        inputs: Selection | Records | None = None,
        parameters: Mapping[str, float | Numbers] | None = None,
        fs: float | None = None,
        time: str | int | Records | None = None,
        time_unit: str | None = None,
        names: Sequence[str] | None = None,
        units: Units | None = None,
        quantity: Quantity | None = None,
        channels: Selection | None = None,
        records: Selection | None = None,
        from_: float | None = None,
        until: float | None = None,
        band: Numbers | None = None,
        samples: SampleAxis | None = None,
        var: str | Sequence[str] | None = None,
        axes: str | Sequence[str] | None = None,
        geometry: FilePath | None = None,
        figures: FilePath | None = None,
        progress: bool = True,
    ) -> Validation:
        """Simulates each record from its opening and its inputs, and scores it.

        The keywords are as in `lopinf.fit`. A parameter has one value for all records, or one for each.
        """
        keywords = dict(locals())
        with self._workspace(progress) as work:
            return _validation.validate(work, FILE_NAME, self._interface, keywords)

    def response(
        self,
        force: float | Numbers | None = None,
        *,
        frequencies: Numbers | None = None,
        parameters: Mapping[str, float] | None = None,
        at: str | None = None,
        observe: str | None = None,
        mode: int | None = None,
        shaken: bool = False,
        mass: float | None = None,
        calibrate: Numbers | None = None,
        measured: Records | None = None,
        measured_unit: float | None = None,
        figures: FilePath | None = None,
        progress: bool = True,
    ) -> Response:
        """Computes the steady response to a sine force, and the backbone.

        Keywords that are not described here are the options of `lopinf response` of the same name.

        Args:
            force: Its amplitudes. A model of free motion then needs `mass` or `calibrate`. By default, three that span the
                training range.
            frequencies: (lowest, highest) in Hz. By default, around the mode.
            mode: The mode to excite, where 1 is the first. By default, the dominant one.
            measured: A table of frequency, amplitude and, optionally, phase in degrees, or a list with one for each level.
        """
        keywords = dict(locals())
        with self._workspace(progress) as work:
            return _response.response(work, FILE_NAME, keywords)

    def export(
        self,
        to: Language,
        out: FilePath,
        *,
        parameters: Mapping[str, float] | None = None,
        channels: Selection | None = None,
        mass: float | None = None,
        calibrate: Numbers | None = None,
        at: str | None = None,
        observe: str | None = None,
        mode: int | None = None,
        progress: bool = True,
    ) -> list[Path]:
        """Writes the model into the folder `out` as code that runs without lopinf, and returns the paths of the files.

        The keywords are the options of `lopinf export` of the same name.
        """
        options = arguments(to=to, parameters=parameters, channels=self._interface.chosen(channels))
        options += arguments(mass=mass, calibrate=calibrate, at=at, observe=observe, mode=mode)
        with self._workspace(progress) as work:
            work.run("export", FILE_NAME, "--out=out", *options)
            return work.deliver("out", out)

    def __repr__(self) -> str:
        return f"<lopinf.Model: {', '.join(self._facts())}>"

    def _repr_html_(self) -> str:
        return self._report._repr_html_() if self._report else framed(self.report, _DESCRIPTION_HEIGHT)

    def _facts(self) -> list[str]:
        facts = [f"rank {self.rank}", f"{len(self.channels)} channel(s)"]
        if self.inputs:
            facts.append(f"driven by {_listed(self.inputs)}")
        if frequencies := [f"{mode.frequency_hz:.5g}" for mode in self.modes]:
            facts.append(f"modes at {_listed(frequencies)} Hz")
        facts += [f"{name} from {lowest:g} to {highest:g}" for name, (lowest, highest) in self.parameters.items()]
        if self.verdict is not None:
            facts.append(f"verdict {self.verdict}")
        return facts

    @contextmanager
    def _workspace(self, progress: bool) -> Iterator[Workspace]:
        with workspace(progress) as work:
            (work.folder / FILE_NAME).write_bytes(self._content)
            yield work


def load(path: FilePath) -> Model:
    """Reads a model file, or the model.npz in a folder, as `Model.save` and `lopinf fit` write them."""
    file = absolute(path)
    if file.is_dir():
        file /= FILE_NAME
    try:
        content = file.read_bytes()
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            archive.getinfo(_ABOUT)
    except OSError as failure:
        raise InputError(f"{file}: it cannot be read: {failure.strerror}. Give the path of a saved model.") from None
    except (zipfile.BadZipFile, KeyError):
        raise InputError(f"{file}: it is no model, or is damaged. Give a file that `save` or `lopinf fit` wrote.") from None
    with workspace(progress=False) as work:
        summary = work.run("inspect", str(file)).summary
    return Model(content, summary, notes=(), report=None, dt=None)


def _listed(words: Sequence[str]) -> str:
    return " / ".join([*words[:_MAX_LISTED], "..."] if len(words) > _MAX_LISTED else words)
