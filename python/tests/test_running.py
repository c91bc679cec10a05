"""Progress, messages, failures and Ctrl-C."""

import io
import os
import signal
import subprocess
import sys
import tempfile
from unittest.mock import Mock

import numpy as np
import pytest

import lopinf
from lopinf import _progress
from lopinf._messages import Messages
from lopinf._options import reworded
from lopinf._program import find_program
from lopinf._progress import progress_here
from systems import DT, free

STATUS = "Searching: 2 candidates fitted, 0:01 so far"
SPOKEN = f"\r{STATUS}\r   \rTaken as 'é'. --quantity overrules that.\r\nwarning: Mind.\n"
NOTE = "Taken as 'é'. `quantity` overrules that."

# A fit of so much noise lasts until it is interrupted.
INTERRUPTED = """
import signal, sys, numpy, lopinf
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.stderr.isatty = lambda: True
try:
    lopinf.fit(numpy.random.default_rng(0).normal(size=(20000, 8)), dt=0.01, rank=8)
except KeyboardInterrupt:
    print("interrupted")
""".lstrip()


class Terminal(io.StringIO):
    def isatty(self):
        return True


class NotebookOutput(io.StringIO):
    __module__ = "ipykernel.iostream"


def listen():
    messages = Messages(progress_here())
    for byte in SPOKEN.encode():
        messages.take(bytes([byte]))
    return messages


def test_a_terminal_redraws_one_line_which_gives_way_to_notes(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    messages = listen()
    assert sys.stderr.getvalue() == f"\r{STATUS}\r{' ' * len(STATUS)}\r{NOTE}\n"
    assert (messages.notes, messages.warnings) == ([NOTE], ["Mind."])


def test_a_notebook_updates_one_output(monkeypatch):
    ipython = Mock()
    monkeypatch.setitem(sys.modules, "IPython.display", ipython)
    monkeypatch.setattr(sys, "stdout", NotebookOutput())
    listen()
    ipython.display.assert_called_once_with({"text/plain": STATUS}, raw=True, display_id=True)
    ipython.display.return_value.update.assert_called_once_with({"text/plain": ""}, raw=True)
    assert sys.stdout.getvalue() == NOTE + "\n"


def test_a_log_gets_a_line_now_and_then(monkeypatch, capsys):
    clock = [0]
    monkeypatch.setattr(_progress.time, "monotonic", lambda: clock[0])
    progress = progress_here()
    for clock[0] in range(15):
        progress.show(f"at {clock[0]}")
    assert capsys.readouterr().err == "at 2\nat 12\n"


@pytest.mark.parametrize("progress, shown", [(True, "A note.\n"), (False, "")])
def test_progress_and_notes_can_be_silenced(model, stand_in, tmp_path, capsys, progress, shown):
    stand_in("print('A note.', file=sys.stderr)\nprint('{}')")
    capsys.readouterr()
    model.export("c", tmp_path, progress=progress)
    assert capsys.readouterr() == ("", shown)


@pytest.mark.parametrize(
    "message, expected",
    [
        ("Give --dt or --time-unit.", "Give `dt` or `time_unit`."),
        ("Start later with --from 1.5E-05.", "Start later with `from_=1.5E-05`."),
        ("The file's '--rank' isn't for --rank.", "The file's '--rank' isn't for `rank`."),
        ("/a/--b.csv: give --band 50,130.", "/a/--b.csv: give `band` 50,130."),
        ("It has no channel '4-4'. Give numbers from 1 to 3.", "It has no channel 3. Give indices from 0 to 2."),
    ],
)
def test_messages_name_keywords(message, expected):
    assert reworded(message) == expected


@pytest.mark.parametrize(
    "code, kind, message",
    [
        ("sys.exit('error: It does not converge.\\nTry less.')", lopinf.RunError, "^It does not converge.\nTry less.$"),
        ("os.kill(os.getpid(), 9)", lopinf.RunError, "signal 9"),
        ("print('You must install .NET', file=sys.stderr)\nsys.exit(131)", lopinf.ProgramError, "(?s)status 131.*install .NET"),
        ("print('something else')", lopinf.ProgramError, "no result"),
    ],
)
def test_a_failure_is_explained_and_leaves_no_files(stand_in, monkeypatch, tmp_path_factory, code, kind, message):
    stand_in(code)
    temporary = tmp_path_factory.mktemp("temporary")
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    with pytest.raises(kind, match=message):
        lopinf.fit(free(), dt=DT)
    assert list(temporary.iterdir()) == []


@pytest.mark.skipif(os.name != "posix", reason="It needs POSIX signals.")
def test_ctrl_c_ends_the_program_and_leaves_no_files(importable, tmp_path):
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", INTERRUPTED], env=environment, start_new_session=True, **pipes) as python:
        assert python.stderr.read(1) == b"\r"

        # As in a notebook, the signal reaches Python alone.
        python.send_signal(signal.SIGINT)
        printed, _ = python.communicate()
    assert printed == b"interrupted\n"
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(ProcessLookupError):
        os.killpg(python.pid, 0)


def test_a_redirected_program_gives_live_progress_on_request(tmp_path):
    np.save(tmp_path / "noise.npy", np.random.default_rng(0).normal(size=(20000, 8)))
    fit = [find_program(), "fit", "noise.npy", "--dt=0.01", "--samples=rows", "--rank=8", "--out=out"]
    environment = {**os.environ, "LOPINF_PROGRESS": "live", "DOTNET_EnableDiagnostics": "0"}
    with subprocess.Popen(fit, cwd=tmp_path, env=environment, stderr=subprocess.PIPE) as program:
        first = program.stderr.read(1)
        program.kill()
    assert first == b"\r"
