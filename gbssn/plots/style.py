"""What all figures share: colours, panels, axes and legends."""

import contextlib
import logging
import math
import re
import textwrap
import warnings
from collections.abc import Collection, Iterator, Sequence
from typing import Any, Self

import matplotlib
import numpy as np
from cycler import cycler
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, NullLocator, ScalarFormatter

from ..numerics.arrays import Array
from .view import View

# These are Okabe and Ito's colours, which stay distinct to colour-blind readers. The dash patterns
# keep the curves distinct in greyscale.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
MARKERS = "osD^v"
SEQUENTIAL_COLOURS = matplotlib.colormaps["viridis"]  # Its lightness rises monotonically.
STYLE: dict[Any, Any] = {
    "font.family": "serif",
    "mathtext.fontset": "dejavuserif",
    "font.size": 10,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.titlesize": "medium",
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-3, 4),
    "figure.titlesize": "medium",
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.fontsize": "small",
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,
    "text.usetex": False,
}
_PRINT_STYLE = {"font.size": 8, "lines.linewidth": 1.0, "savefig.dpi": 300}
_DEFAULT_VIEW = View()
_ROUND_OFF = 1e-10  # Values that differ by less than this fraction are drawn as a constant.


@contextlib.contextmanager
def styled(view: View = _DEFAULT_VIEW) -> Iterator[None]:
    """Apply the project's matplotlib style, with smaller type if the view has a width."""
    logging.getLogger("fontTools").setLevel(logging.ERROR)  # It warns about dates in fonts.
    style: dict[Any, Any] = STYLE | (_PRINT_STYLE if view.width else {})
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        yield


class _PlainTickLabels(ScalarFormatter):
    """Tick labels that look like matplotlib's, but need not be parsed as mathematics.

    Parsing them would take much of the time of a figure. A common factor, such as ×10⁻³, is still
    typeset as mathematics.
    """

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).removeprefix(r"$\mathdefault{").removesuffix("}$")


class Drawing(Figure):
    """A figure that keeps its style wherever it is drawn, and gives access to its data."""

    view = _DEFAULT_VIEW
    panels: Sequence[Any] = ()  # These are its axes, without the colour bars.

    @property
    def arrays(self) -> dict[str, dict[str, tuple[Array, ...]]]:
        """The data of each panel, by name: (x, y) for a curve, and (x, y, values) for a map."""
        found = {}
        for axes in self.axes:
            curves = {
                str(line.get_gid()): tuple(map(np.asarray, line.get_data()))
                for line in axes.lines
                if line.get_gid()
            }
            if curves := getattr(axes, "maps", {}) | curves:
                found[str(axes.get_label())] = curves
        return found

    def draw(self, renderer: Any) -> None:
        with styled(self.view):
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with styled(self.view):
            super().savefig(*arguments, **options)

    def use_plain_tick_labels(self) -> None:
        """Make the tick labels of every linear axis quick to draw."""
        for axis in (axis for axes in self.axes for axis in (axes.xaxis, axes.yaxis)):
            if type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_PlainTickLabels())

    def finish(
        self, title: str, *, shared_legend: bool = False, adjustable: Sequence[Any] | None = None
    ) -> Self:
        """Apply the user's ranges and scales, and add the legends and the title.

        Args:
            title: The title, unless the user chose one. Text without mathematics is wrapped to fit.
            shared_legend: Whether to draw one legend below the panels, and not one above each.
            adjustable: The panels that take the user's ranges and scales. By default all do.
        """
        for axes in self.panels if adjustable is None else adjustable:
            apply_axis_options(axes, self.view)
        if not shared_legend:
            for axes in self.panels:
                legend_above(axes)
        elif entries := _legend_entries(*self.panels):
            columns = _legend_columns(entries, self.get_figwidth())
            self.legend(entries.values(), entries, loc="outside lower center", ncols=columns)
        title = title if self.view.title is None else self.view.title
        characters = self.get_figwidth() * 72 / (0.58 * matplotlib.rcParams["font.size"])
        if title:
            self.suptitle(title if "$" in title else _wrapped(title, int(characters)))
        self.use_plain_tick_labels()
        return self


def _wrapped(text: str, characters: int) -> str:
    """Break a text into lines, but never beside an equals sign."""
    unbreakable = "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
    return textwrap.fill(text.replace(" = ", unbreakable), characters).replace(unbreakable, " = ")


def _legend_entries(*all_axes: Any) -> dict[str, Any]:
    """Return the legend's handle for each distinct label in these panels."""
    return {
        label: handle
        for axes in all_axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }


def _legend_columns(labels: Collection[str], inches: float) -> int:
    """Return the number of columns that spreads the labels evenly over the fewest rows."""
    longest = max(len(re.sub(r"\\[A-Za-z]+", "x", label).replace("$", "")) for label in labels)
    characters = inches * 72 / (0.5 * matplotlib.rcParams["font.size"])
    rows = math.ceil(len(labels) / max(int(characters / (longest + 8)), 1))
    return math.ceil(len(labels) / rows)


def _blank_figure(rows: int, columns: int, size: tuple[float, float], view: View) -> Drawing:
    """Return an empty figure. `size` is that of one panel in inches, unless a width is chosen."""
    scale = view.width / 2.54 / (size[0] * columns) if view.width else 1
    height = size[1] * rows * (scale * 0.85 if view.is_narrow else scale) + 0.5 * bool(view.width)
    figure = Drawing((size[0] * columns * scale, height))
    figure.set_layout_engine("constrained", wspace=0.05)  # A label stays clear of the next panel.
    figure.view = view
    return figure


def named_panels(
    names: Sequence[str], view: View = _DEFAULT_VIEW, size: tuple[float, float] = (4.4, 3.2)
) -> tuple[Drawing, list[Any]]:
    """Return a figure with a panel for each name, in as many columns as suit its width."""
    columns = 1 if view.is_narrow else 2 if len(names) == 4 else min(len(names), 3)
    figure = _blank_figure(rows := math.ceil(len(names) / columns), columns, size, view)
    cells = figure.add_gridspec(rows, columns)
    figure.panels = [figure.add_subplot(cells[k], label=name) for k, name in enumerate(names)]
    for axes in figure.panels:
        axes.locator_params(axis="x", nbins=6)
    return figure, figure.panels


def mosaic_panels(
    rows: list[Any], view: View, size: tuple[float, float]
) -> tuple[Drawing, dict[Any, Any]]:
    """Return a figure and its panels by name. A panel covers the cells that hold its name."""
    figure = _blank_figure(len(rows), len(rows[0]), size, view)
    by_name = figure.subplot_mosaic(rows)
    figure.panels = list(by_name.values())
    return figure, by_name


def curve_style(k: int) -> dict[str, Any]:
    """Return the colour and the dashes of the k-th curve in a panel."""
    return {"color": COLOURS[k % len(COLOURS)], "linestyle": DASHES[k % len(DASHES)]}


def marker_style(k: int) -> dict[str, Any]:
    """Return the colour and the marker of the k-th set of points in a panel."""
    marker = {"marker": MARKERS[k % len(MARKERS)], "ms": 3.5, "mfc": "none"}
    return curve_style(k) | {"linestyle": "none"} | marker


def sequence_style(k: int, count: int, dashes: int | None = None) -> dict[str, Any]:
    """Return the style of the k-th curve in a sequence that goes from light to dark.

    The curves differ in their dashes too, unless `dashes` gives the index of one pattern for all.
    """
    later = count - 1 - k
    linestyle = DASHES[(later if dashes is None else dashes) % len(DASHES)]
    return {"color": SEQUENTIAL_COLOURS(0.85 * later / max(count - 1, 1)), "linestyle": linestyle}


def curve(axes: Any, name: str, x: Any, y: Any, label: str = "", **style: Any) -> Any:
    """Draw a curve. `name` is its key among the figure's arrays, and `label` is for the legend.

    Without a `style` it takes the panel's next colour and dashes.
    """
    style = style or curve_style(len(axes.lines))
    label = f" {label}" if label.startswith("_") else label  # Matplotlib would hide it.
    names_in_use = [line.get_gid() for line in axes.lines]
    name = name if name not in names_in_use else f"{name} ({len(names_in_use)})"
    return axes.plot(x, y, gid=name, label=label or None, **style)[0]


def legend_above(axes: Any) -> None:
    """Draw a panel's legend above it, so that it hides no data, unless it already has one."""
    if not axes.get_legend() and (entries := _legend_entries(axes)):
        inches = 0.8 * axes.figure.get_figwidth() / axes.get_gridspec().ncols
        position = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0.1}
        axes.legend(entries.values(), entries, ncols=_legend_columns(entries, inches), **position)


def widened_if_constant(low: float, high: float) -> tuple[float, float]:
    """Return the range of some values, widened if they differ only by round-off."""
    if high - low > _ROUND_OFF * max(-low, high):
        return low, high
    margin = 0.1 * abs(high) or 1.0
    return low - margin, high + margin


def positive_or_nan(values: Array) -> Array:
    """Return the values, with NaN in place of those that a logarithmic axis cannot show."""
    return np.where(values > 0, values, np.nan)


def set_log_scale(axes: Any, axis: str = "y", decades: float = math.inf) -> None:
    """Make an axis logarithmic, over at most `decades`, if it has positive values to show."""
    data = [np.asarray(getattr(line, f"get_{axis}data")(), float) for line in axes.lines]
    values = np.concatenate([[], *data])
    if len(values := values[(values > 0) & (values < math.inf)]):
        getattr(axes, f"set_{axis}scale")("log")
        if values.max() > 20 * values.min():
            getattr(axes, f"{axis}axis").set_minor_formatter(NullFormatter())
        if values.min() < (floor := values.max() * 10**-decades):
            getattr(axes, f"set_{axis}lim")(floor, 3 * values.max())


def set_signed_log_scale(axes: Any, axis: str, finest: float, limits: tuple[float, float]) -> None:
    """Make an axis logarithmic on both sides of zero, down to `finest`, with well-spaced ticks."""
    low = math.floor(math.log10(finest))
    decades_per_side = [math.log10(max(abs(limit), finest)) - low for limit in limits]
    most_ticks = 5 if axis == "x" else 8  # A tick label is wider than it is high.
    stride = max(math.ceil(sum(decades_per_side) / most_ticks), 1)
    getattr(axes, f"set_{axis}scale")("symlog", linthresh=10.0**low, linscale=0.9)
    ticks = [
        sign * 10.0 ** (low + k)
        for sign, decades in zip((-1, 1), decades_per_side, strict=True)
        for k in range(stride - 1, int(decades) + 1, stride)
    ]
    getattr(axes, f"set_{axis}ticks")(sorted([0, *ticks]))
    getattr(axes, f"{axis}axis").set_minor_locator(NullLocator())
    getattr(axes, f"set_{axis}lim")(limits)


def apply_axis_options(axes: Any, view: View) -> None:
    """Apply the scales and ranges that the user chose, and keep a constant curve flat."""
    low, high = axes.dataLim.intervaly
    is_automatic = axes.get_autoscaley_on() and axes.get_yscale() == "linear"
    if is_automatic and low <= high and (widened := widened_if_constant(low, high)) != (low, high):
        axes.set_ylim(widened)
    for axis in "xy":
        scale, limits = (getattr(view, axis + part) for part in ("scale", "lim"))
        current = getattr(axes, f"get_{axis}scale")()
        if not scale and current == "log" and limits and limits[0] <= 0:
            scale = "linear"
        if scale == "log" and current != "log":
            set_log_scale(axes, axis)
        elif scale == "linear" and current != "linear":
            getattr(axes, f"set_{axis}scale")(scale)
        if limits:
            getattr(axes, f"set_{axis}lim")(limits)
