"""What all figures share."""

from typing import Any

import numpy as np
from cycler import cycler
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from ..io.text import printable
from ..numerics.arrays import Array
from ..spacetime.roles import Observable

# Okabe and Ito's colours, which stay distinct in print and to colour-blind readers.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
STYLE: dict[Any, Any] = {
    "font.family": "serif",
    "mathtext.fontset": "dejavuserif",
    "font.size": 10,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.titlesize": 10,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-3, 4),
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,
    "text.usetex": False,
}


def panels(
    rows: int, columns: int, size: tuple[float, float] = (4.4, 3.2)
) -> tuple[Figure, list[Any]]:
    figure = Figure((size[0] * columns, size[1] * rows), layout="constrained")
    all_axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    for axes in all_axes:
        axes.locator_params(axis="x", nbins=6)
    return figure, all_axes


def literal(text: object, longest: int = 70) -> str:
    """Users' text, which must not be read as mathematics."""
    return printable(text).replace("\n", " ")[:longest].replace("$", r"\$")


def symbol(observable: Observable, power_of_time: bool = False) -> str:
    """Its label as mathematics, if that can be drawn; with (T* − T)ⁿ, so that it repeats."""
    label, power = observable.label, observable.dimension * power_of_time
    try:
        MathTextParser("path").parse(f"${label}$")
    except ValueError:
        return literal(observable.name)
    factor = rf"(T^\star - T)^{{{power:g}}}\,".replace("^{1}", "") if power else ""
    return f"${factor}{label}$"


def central(observable: Observable, power_of_time: bool = False) -> str:
    return f"{symbol(observable, power_of_time)}$(0)$"


def positive(values: Array) -> Array:
    """For a logarithmic axis."""
    return np.where(values > 0, values, np.nan)


def log_scale(axes: Any, axis: str = "y") -> None:
    """Unless there is nothing above zero to show."""
    data = (getattr(line, f"get_{axis}data")() for line in axes.lines)
    if any((np.asarray(values, float) > 0).any() for values in data):
        getattr(axes, f"set_{axis}scale")("log")
