"""One record must read the same however it was saved, and a bad file must be explained."""

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io

from arrays import Array
from commands import read_channels, read_table
from figures import Figure, Findings, Note
from measures import relative_error
from paths import EXAMPLES, dataset, scratch, shared
from program import attempt, lopinf

DT = 0.01
TIME = DT * np.arange(200)
VALUES = np.c_[np.sin(9 * TIME), 1500 * np.cos(7 * TIME), -0.002 * np.sin(5 * TIME)].round(6)
TABLE = np.c_[TIME, VALUES]
BAD_INPUT_STATUS = 2

# Text, bytes, or a function that writes the file.
Content = str | bytes | Callable[[Path], object]


def _text(
    header: str = "time,left,mid,right",
    separator: str = ",",
    number: Callable[[float], str] = "{:.6f}".format,
    end: str = "\n",
) -> str:
    lines = [header.replace(",", separator)] if header else []
    lines += [separator.join(map(number, row)) for row in TABLE]
    return end.join(lines) + end


def _saved(name: str, content: Content) -> Path:
    path = scratch(name)
    if isinstance(content, str):
        path.write_bytes(content.encode())
    elif isinstance(content, bytes):
        path.write_bytes(content)
    else:
        content(path)
    return path


def _reading_error(path: Path, expected: Array, *options: object) -> Figure:
    """The worst of time and channels, column by column."""
    out = scratch("converted.csv")
    error = math.inf
    if attempt("convert", path, out, *options).returncode == 0:
        table = read_table(out)
        if table.shape == expected.shape:
            error = float(np.max(list(map(relative_error, expected.T, table.T))))
    return Figure(path.name, error, 1e-6)


def ordinary_files() -> Findings:
    def decimal_comma(value: float) -> str:
        return f"{value:.6f}".replace(".", ",")

    def fortran_double(value: float) -> str:
        return f"{value: .10E}".replace("E", "D")

    texts: dict[str, Content] = {
        "excel-utf8.csv": _text(end="\r\n").encode("utf-8-sig"),
        "excel-unicode.txt": _text(separator="\t", end="\r\n").encode("utf-16"),
        "german.csv": _text("Zeit [s],Weg ä [µm],Weg b [µm],Weg c [µm]", ";", decimal_comma).encode("cp1252"),
        "titled.csv": "Run 7\nSampled at 100 Hz\n\n" + _text("Time,left,mid,right\ns,mm,mm,mm") + ",,,\n\n",
        "fortran.dat": _text("", "   ", fortran_double),
        "numpy-savetxt.txt": _text("# t,a,b,c", " "),
        "pandas-index.csv": "\n".join(f"{k - 1 if k else ''},{line}" for k, line in enumerate(_text().splitlines())),
        "RECORD.CSV": _text(),
    }
    untimed: dict[str, Content] = {
        "rows.npy": lambda path: np.save(path, VALUES),
        "columns-float32.npy": lambda path: np.save(path, VALUES.T.astype("float32")),
    }
    variables: dict[str, Content] = {
        "arrays.npz": lambda path: np.savez_compressed(path, t=TIME, Q=VALUES.T),
        "v7.mat": lambda path: scipy.io.savemat(path, {"t": TIME, "Q": VALUES.T}, do_compression=True),
        "struct.mat": lambda path: scipy.io.savemat(path, {"run": {"time": TIME[:, None], "x": VALUES}}),
    }
    for name, content in (texts | untimed | variables).items():
        options = ["--dt", DT] if name in untimed else []
        yield _reading_error(_saved(name, content), TABLE, *options)


def _converted(path: Path) -> Array:
    out = scratch("converted.csv")
    lopinf("convert", path, out)
    return read_channels(out)


def public_files() -> Findings:
    yield _reading_error(EXAMPLES / "strip-12N.dat", read_table(EXAMPLES / "strip-12N.csv"))

    sloshing = dataset("sloshing/xData.mat")
    times, values = scipy.io.loadmat(sloshing)["xData"][1]
    yield _reading_error(sloshing, np.c_[times.T, values.T], "--records", 2)

    impact = dataset("brake-reuss/HammerImpact.mat")
    struct = scipy.io.loadmat(impact, simplify_cells=True)["HIdata"]
    yield _reading_error(impact, np.c_[struct["time"], struct["acc3"]], "--var", "HIdata.acc3")

    text = _converted(shared("formats/uff/Sample_UFF58_ascii.uff"))
    binary = _converted(shared("formats/uff/Sample_UFF58b_bin.uff"))
    first_in_file = -1.47553e-2
    yield Figure("UFF 58 first value, error", float(abs(text[0, 0] - first_in_file)), 1e-9)
    yield Figure("UFF 58b against 58", relative_error(text, binary), 1e-4)


def _unexplained(name: str, content: Content, word: str) -> Figure:
    """The file must be refused without a stack trace, by a message that holds the word."""
    path = _saved(name, content)
    done = attempt("fit", path, "--out", scratch("fit"))
    message = done.stderr.replace(str(path.parent), "").lower()
    explained = done.returncode == BAD_INPUT_STATUS and word in message and "   at " not in message
    return Figure(f"{name} unexplained", 0 if explained else 1, 0)


def bad_files() -> Findings:
    lines = _text().splitlines()
    yield _unexplained("void.csv", "", "empty")
    yield _unexplained("word.csv", "\n".join([*lines[:56], "0.55,0.1,OVERLOAD,0.3", *lines[57:]]), "57")
    yield _unexplained("ragged.csv", "\n".join([*lines[:92], "0.91,0.1", *lines[93:]]), "93")
    yield _unexplained("short.csv", "\n".join(lines[:4]), "samples")
    yield _unexplained("untimed.npy", lambda path: np.save(path, VALUES), "--dt")
    yield _unexplained("cut.mat", dataset("sloshing/xData.mat").read_bytes()[:5000], "truncated")


def _fault(path: Path, expected: Any, right: Any) -> str | None:
    """What is wrong with the reading. A refusal is right only where words are listed, one of which it must hold."""
    out = scratch("{}.npz")
    done = attempt("convert", path, out, *expected.get("options", []))
    if done.returncode:
        message = done.stderr.replace(str(path), "")
        explained = any(word in message for word in expected.get("refusal", []))
        return None if done.returncode == BAD_INPUT_STATUS and explained else "refused"
    records = [np.load(file) for file in sorted(out.parent.glob("*.npz"))]
    if len(records) != expected["records"]:
        return "wrong number of records"
    for suffix, record in zip(["", "2"], records):
        times = right[f"{path.name}:time{suffix}"]
        values = right[f"{path.name}:values{suffix}"]
        origin = record["time"][0] - times[0] if expected.get("any_origin") else 0
        if record["values"].shape != values.shape or not np.allclose(record["values"], values, rtol=1e-5, atol=1e-9):
            return "wrong values"
        if not np.allclose(record["time"] - origin, times, rtol=0, atol=0.02 * (times[1] - times[0])):
            return "wrong time"
    for key, array in ("names", "channels"), ("units", "units"):
        if key in expected and list(records[0][array]) != expected[key]:
            return f"wrong {key}"
    return None


def saved_files() -> Findings:
    """Files as loggers, scopes, trackers, pandas and solvers write them."""
    folder = shared("formats/saved")
    right = np.load(folder / "right.npz")
    expectations = json.loads((folder / "cases.json").read_text(encoding="utf-8"))
    faults = 0
    for name, expected in expectations.items():
        if fault := _fault(folder / name, expected, right):
            yield Note(name, fault)
            faults += 1
    yield Figure(f"faults in {len(expectations)} files", faults, 0)
