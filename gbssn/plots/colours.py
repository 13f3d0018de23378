"""The colour scale of a map: sequential or diverging, and linear or logarithmic."""

from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, ListedColormap, LogNorm, Normalize, SymLogNorm

from ..numerics.arrays import Array
from .style import SEQUENTIAL_COLOURS, set_signed_log_scale, widened_if_constant
from .view import View

_DIVERGING_COLOURS = matplotlib.colormaps["RdBu_r"]
_SIGNED_FRACTION = 0.02  # A field is signed if both signs reach this fraction of its maximum.


class ColourScale(NamedTuple):
    """The normalization of a map's values, and the colours that show them."""

    norm: Normalize
    cmap: Colormap

    def draw_mesh(self, axes: Any, x: Array, y: Array, values: Array, **style: Any) -> Any:
        """Draw `values` over the mesh (x, y), and return matplotlib's artist."""
        style |= self._asdict()
        return axes.pcolormesh(x, y, self.drawable(values), rasterized=True, **style)

    def drawable(self, values: Array) -> Array:
        """Return the values to draw. A logarithmic scale shows zero in its lowest colour."""
        if isinstance(self.norm, LogNorm):
            values = np.maximum(values, self.norm.vmin or 0)
        return np.ma.masked_invalid(values)

    def add_bar(self, axes: Any, label: str) -> None:
        """Draw the colour bar beside `axes`."""
        bar = axes.figure.colorbar(ScalarMappable(*self), ax=axes, label=label, aspect=30, pad=0.02)
        if isinstance(norm := self.norm, SymLogNorm):
            set_signed_log_scale(bar.ax, "y", norm.linthresh, (norm.vmin or 0, norm.vmax or 0))


def _diverging(norm: Normalize) -> ColourScale:
    """Return a scale that is white at zero, and equally strong at values of equal magnitude."""
    zero = float(norm(0.0))
    positions = 0.5 + (np.linspace(0, 1, 255) - zero) / (2 * max(zero, 1 - zero))
    return ColourScale(norm, ListedColormap(_DIVERGING_COLOURS(positions)))


def colour_scale(values: Array, view: View, spans_decades: bool = False) -> ColourScale:
    """Return the scale for a table of values, whose first row is the initial slice.

    Unless the `view` says otherwise, the scale is logarithmic only if the quantity `spans_decades`.
    It is always linear for a constant, so that round-off errors are not shown. A logarithmic scale
    ends three decades below the initial maximum, or at the smallest value if that is higher.
    """
    finite = values[np.isfinite(values)]
    extremes = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)
    low, high = view.clim or widened_if_constant(*extremes)
    largest = max(-low, high)
    if not view.clim and (low, high) != extremes:
        # With an odd number of colours, the constant is not on the boundary between two of them.
        return ColourScale(Normalize(low, high), SEQUENTIAL_COLOURS.resampled(255))
    if view.cscale == "linear" or not (view.cscale or spans_decades):
        if min(-low, high) <= _SIGNED_FRACTION * largest:
            return ColourScale(Normalize(low, high), SEQUENTIAL_COLOURS)
        return _diverging(Normalize(*(view.clim or (-largest, largest))))
    initial, magnitudes = np.fmax.reduce(abs(values[0]), initial=0), abs(finite[finite != 0])
    floor = max(1e-3 * initial, 1e-30 * largest, magnitudes.min(initial=largest))
    floor = min(floor, largest / 100)
    if low > -1e-3 * floor:
        lowest = low if view.clim and low > 0 else floor
        return ColourScale(LogNorm(lowest, high, clip=True), SEQUENTIAL_COLOURS)
    linear_range = 10 ** np.ceil(np.log10(min(100 * floor, largest / 100)))
    if min(-low, high) <= linear_range:
        return ColourScale(SymLogNorm(linear_range, vmin=low, vmax=high), SEQUENTIAL_COLOURS)
    low, high = view.clim or (-largest, largest)
    return _diverging(SymLogNorm(linear_range, vmin=low, vmax=high))
