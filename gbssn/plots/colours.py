"""The colour scale of a map: sequential or diverging, and linear or logarithmic."""

from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, ListedColormap, LogNorm, Normalize, SymLogNorm

from ..numerics.arrays import Array
from .style import RAMP, signed_log, without_round_off
from .view import View

_DIVERGING = matplotlib.colormaps["RdBu_r"]
_LEAST_SHARE = 0.02  # A field counts as signed if each sign reaches this share of its size.


class ColourScale(NamedTuple):
    norm: Normalize
    cmap: Colormap

    def paint(self, axes: Any, x: Array, y: Array, values: Array, **style: Any) -> Any:
        """Draw `values` over the mesh (x, y), and return matplotlib's picture."""
        return axes.pcolormesh(x, y, self.shown(values), rasterized=True, **self._asdict(), **style)

    def shown(self, values: Array) -> Array:
        """Return the values to draw. A logarithmic scale shows zero in its lowest colour."""
        if isinstance(self.norm, LogNorm):
            values = np.maximum(values, self.norm.vmin or 0)
        return np.ma.masked_invalid(values)

    def add_bar(self, axes: Any, label: str) -> None:
        """Draw the colour bar beside `axes`."""
        bar = axes.figure.colorbar(ScalarMappable(*self), ax=axes, label=label, aspect=30, pad=0.02)
        if isinstance(norm := self.norm, SymLogNorm):
            signed_log(bar.ax, "y", norm.linthresh, (norm.vmin or 0, norm.vmax or 0))


def _diverging(norm: Normalize) -> ColourScale:
    """Return a scale that is white at zero, and equally strong at values of equal size."""
    zero = float(norm(0.0))
    places = 0.5 + (np.linspace(0, 1, 255) - zero) / (2 * max(zero, 1 - zero))
    return ColourScale(norm, ListedColormap(_DIVERGING(places)))


def colour_scale(values: Array, view: View, spans_decades: bool = False) -> ColourScale:
    """Return the scale for a table of values, whose first row sets a logarithmic scale's floor.

    Unless the `view` says otherwise, the scale is logarithmic only if the quantity `spans_decades`.
    It is always linear for a constant, whose round-off it does not resolve.
    """
    finite = values[np.isfinite(values)]
    extremes = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)
    low, high = view.clim or without_round_off(*extremes)
    size = max(-low, high)
    if not view.clim and (low, high) != extremes:  # An odd count puts it in the middle of a colour.
        return ColourScale(Normalize(low, high), RAMP.resampled(255))
    if view.cscale == "linear" or not (view.cscale or spans_decades):
        if min(-low, high) <= _LEAST_SHARE * size:
            return ColourScale(Normalize(low, high), RAMP)
        return _diverging(Normalize(*(view.clim or (-size, size))))
    first, least = np.fmax.reduce(abs(values[0]), initial=0), abs(finite[finite != 0])
    floor = min(max(1e-3 * first, 1e-30 * size, least.min(initial=size)), size / 100)
    if low > -1e-3 * floor:
        return ColourScale(LogNorm(low if view.clim and low > 0 else floor, high, clip=True), RAMP)
    linear = 10 ** np.ceil(np.log10(min(100 * floor, size / 100)))
    if min(-low, high) <= linear:
        return ColourScale(SymLogNorm(linear, vmin=low, vmax=high), RAMP)
    low, high = view.clim or (-size, size)
    return _diverging(SymLogNorm(linear, vmin=low, vmax=high))
