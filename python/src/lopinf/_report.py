"""A page of results."""

from __future__ import annotations

import html
from dataclasses import dataclass
from pathlib import Path

from ._files import absolute, write_atomically
from ._types import FilePath

# In pixels. About one screen of a notebook, within which the page scrolls.
_FRAME_HEIGHT = 720

# The charts are drawn by scripts, and can be saved as pictures.
_ALLOWED = "allow-scripts allow-downloads"


@dataclass(frozen=True, repr=False)
class Report:
    """An HTML page that works offline. A notebook shows it."""

    html: str

    def save(self, path: FilePath) -> Path:
        """Writes the page to a file, and returns its path."""
        file = absolute(path)
        write_atomically({file: self.html.encode("utf-8")})
        return file

    def __repr__(self) -> str:
        return "<lopinf.Report: show it in a notebook, or save it as an HTML file>"

    def _repr_html_(self) -> str:
        return framed(self, _FRAME_HEIGHT)


def read_report(folder: Path) -> Report:
    return Report((folder / "report.html").read_bytes().decode("utf-8"))


def framed(report: Report, height: int) -> str:
    """The sandbox keeps the page's scripts and styles from the notebook."""
    # Without a base of its own, a link within the page would load the notebook into the frame.
    page = report.html.replace("<title>", '<base href="about:srcdoc"><title>', 1)
    style = f"width: 100%; height: {height}px; border: 0"
    return f'<iframe title="Report" sandbox="{_ALLOWED}" style="{style}" srcdoc="{html.escape(page)}"></iframe>'
