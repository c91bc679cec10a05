"""Numbers, tables and paragraphs in the manual's style."""

import math
import textwrap
from collections.abc import Callable

from figures import Figure
from manual.lookup import NOT_RUN

LINE_WIDTH = 120
# A target from here up is written as a decimal fraction, and so is its figure.
SMALLEST_DECIMAL = 0.1


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = ["|" + "".join(f" {text} |" if text else " |" for text in row) for row in [header, *rows]]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n".join(lines)


def paragraph(text: str) -> str:
    return textwrap.fill(text, LINE_WIDTH, break_on_hyphens=False)


def scientific(value: float, digits: int = 2) -> str:
    if not math.isfinite(value):
        return str(value)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def decimal(value: float, digits: int = 2) -> str:
    """To so many significant digits, with trailing zeros and without an exponent."""
    if not math.isfinite(value):
        return str(value)
    rounded = scientific(value, digits)
    exponent = int(rounded.split("e")[1])
    return f"{float(rounded):.{max(0, digits - 1 - exponent)}f}"


def percent(fraction: float) -> str:
    return f"{decimal(100 * fraction)}%"


def cell(figure: Figure | None, write: Callable[[float], str]) -> str:
    """Bold where the figure misses its target."""
    if figure is None:
        return NOT_RUN
    return f"**{write(figure.value)}**" if figure.misses else write(figure.value)


def target(figure: Figure | None) -> str:
    if figure is None or figure.at_most is None:
        return NOT_RUN
    if figure.at_most >= SMALLEST_DECIMAL:
        return f"{figure.at_most:g}"
    return scientific(figure.at_most).replace(".0e", "e")


def percent_target(figure: Figure | None) -> str:
    if figure is None or figure.at_most is None:
        return NOT_RUN
    return f"{100 * figure.at_most:g}%"


def beside_target(figure: Figure | None) -> str:
    """Two digits in the target's notation, or three where two would read as the target itself."""
    if figure is None or figure.at_most is None:
        return cell(figure, scientific)
    notation = decimal if figure.at_most >= SMALLEST_DECIMAL else scientific
    digits = 3 if float(scientific(figure.value)) == figure.at_most else 2
    return cell(figure, lambda value: notation(value, digits))
