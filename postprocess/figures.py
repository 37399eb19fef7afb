"""What all plots share: the colours, the lettering and the way into a file. No window is ever opened."""

import io
import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import MaxNLocator

from gearcoupling.meshing.model import Array
from gearcoupling.quantities.units import shown_unit, shown_value

INK, GREY, BLANK = "#1d2733", "#7b8794", "#e3e7ec"
BLUE, ORANGE, RED = "#1f64a8", "#dd7a1b", "#b3261e"
SERIES = (BLUE, ORANGE, "#2c8a5b", RED, "#7552a3", "#4fb3d1")
CRUST = "#f0c27a"
BEYOND = "#5c0a3c"  # off the top of a scale
WIDTH = 7.2  # inches: the text width of a printed page
# Pressure scales end at this multiple of the band's mean, since the edges reach ten times it.
PRESSURE_RANGE = 1.4

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # names are the user's, and may hold dollar signs
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # or each title measures all that lies under it
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=SERIES),
    "grid.color": BLANK,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "legend.edgecolor": "none",
    "legend.borderpad": 0.2,
    "legend.fontsize": 7.5,
    "svg.hashsalt": "gearcoupling",
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), INK),
    **dict.fromkeys(("xtick.color", "ytick.color"), GREY),
}


def svg(draw: Callable[..., Figure], *arguments: Any) -> bytes:
    """The figure that `draw` returns, in the house style whatever the user's own settings are."""
    file = io.BytesIO()
    with _house_style():
        draw(*arguments).savefig(file, format="svg", dpi=200, metadata={"Date": None, "Creator": None})
    return file.getvalue()


def levels(top: float, signed: bool = False) -> Array:
    """Round values that bound the bands of a colour scale, up to `top` or a little beyond."""
    top = top if top > 0 and math.isfinite(top) else 1.0
    found = np.asarray(
        MaxNLocator(7 if signed else 13, steps=[1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10]).tick_values(0, top)
    )
    return np.concatenate([-found[:0:-1], found]) if signed else found


def shades(count: int, signed: bool = False) -> list[str]:
    """Colours for so many bands of a contour plot."""
    colours = matplotlib.colormaps["RdBu_r" if signed else "turbo"]
    shares = np.linspace(0.12, 0.88, count)
    if signed:  # one shade on both sides of zero, or noise would draw a pattern
        shares[count // 2 - 1 : count // 2 + 1] = 0.5
    return [to_hex(colours(share)) for share in shares]


def pressure_levels(mean: float) -> Array:
    """As shown, for a band of this mean in MPa. They start just above zero, to outline the patch."""
    found = levels(PRESSURE_RANGE * shown_value(mean, "MPa"))
    found[0] = 1e-3 * found[-1]
    return found


def pressure_bar(painted: Any, bounds: Array, **placing: Any) -> None:
    """The colour bar of a pressure map."""
    bar = painted.axes.figure.colorbar(painted, label=f"Pressure, {shown_unit('MPa')}", **placing)
    bar.set_ticks(bounds[::2], labels=["0", *(f"{level:.7g}" for level in bounds[2::2])])
    bar.minorticks_off()
    bar.outline.set_visible(False)


@contextmanager
def _house_style() -> Iterator[None]:
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # it shows as a box
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield
