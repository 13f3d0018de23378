"""The curvature fluctuation ζ(r), from any of its descriptions, and the peak of its compaction."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Array
from ...parameters.model import Parameters
from ...parameters.reading import changed
from ..data.curves import Curve, spline
from ..data.tables import fitted
from .spectrum import mean_profile

_NEGLIGIBLE = 1e-4  # A table must fall to this share of its largest value.
_LEAST_PEAK = 0.05  # A first peak counts if it has this share of the highest.
_WAVENUMBERS = 2**16  # A power spectrum is sampled at this many wavenumbers.


class Peak(NamedTuple):
    """The first peak of −rζ′ or of Kr², for unit amplitude."""

    radius: float
    height: float
    bend: float  # This is r² times the second derivative.


class Fluctuation(NamedTuple):
    zeta: Curve  # This is a function of the isotropic radius.
    areal_peak: float  # This is the comoving areal radius of the peak, r_m exp ζ(r_m).
    isotropic_peak: float
    peak: Peak  # This is for the given amplitude.
    is_type_two: bool  # The areal radius is not monotonic.


def _given(p: Parameters) -> tuple[Curve, Array]:
    """Return the shape as the user gave it, and the points at which to sample it."""
    if p.table:
        x, values = map(np.array, p.table.columns.values())
        if x[0] > 2 * (x[1] - x[0]) or abs(values[-1]) > _NEGLIGIBLE * abs(values).max():
            raise InputError(
                f"{p.initial.file} must run from r = 0 until the curvature has vanished"
            )
        return fitted(x, values, 0, False).curve, np.geomspace(1e-4 * x[-1], x[-1], 4000)
    shape = p.shape

    def written(r: Array) -> tuple[Array, Array]:
        with np.errstate(all="ignore"):  # A complex step gives the slope to round-off.
            values = shape.at(np.maximum(r, 1e-7 * shape.width) + 1e-30j * shape.width, r, r)
        values = np.where(np.isnan(values) & (r > shape.extent), 0, values)
        if not (np.isfinite(values) & (abs(values.imag) < 1e-15 * (1 + abs(values)))).all():
            raise InputError(f"the formula {shape.text!r} does not have a real value everywhere")
        return values.real, values.imag / (1e-30 * shape.width)

    return written, np.geomspace(1e-3 * shape.width, 1e3 * shape.extent, 8000)


def _first_peak(height: Callable[[Array], Array], r: Array) -> Peak:
    """Return the first maximum of a function, or of its size if it is nowhere positive."""
    values = height(r)
    values = values if values.max() > _LEAST_PEAK * abs(values).max() else -values
    is_peak = (values[1:-1] > values[2:]) & (values[1:-1] >= values[:-2])
    if not len(found := np.flatnonzero(is_peak & (values[1:-1] > _LEAST_PEAK * values.max()))):
        raise InputError("the compaction function of this profile has no peak")
    centre = r[found[0] + 1]
    for reach in (4e-3, 2e-3):  # Each pass fits a polynomial around the last estimate.
        near = reach * np.linspace(-1, 1, 9)
        fit = np.polynomial.Polynomial.fit(near, height(centre * (1 + near)), 6)
        roots = np.asarray(fit.deriv().roots(), complex)
        offset = roots[abs(roots).argmin()].real
        centre = centre * (1 + offset)
        peak = (fit(offset), fit.deriv(2)(offset) * (1 + offset) ** 2)
    return Peak(float(centre), *map(float, peak))


def _of_spectrum(p: Parameters) -> tuple[Curve, Array]:
    """Return the mean profile of the power spectrum that the user gave, and its radii."""
    from scipy.interpolate import PchipInterpolator

    if p.table:
        k, values = map(np.array, p.table.columns.values())
        fit, k = PchipInterpolator(np.log(k), values), np.geomspace(k[0], k[-1], _WAVENUMBERS)
        r, values = mean_profile(lambda k: fit(np.log(k)), k)
    else:
        k, shape = np.geomspace(1e-25, 1e25, _WAVENUMBERS), p.shape
        with np.errstate(all="ignore"):
            r, values = mean_profile(lambda k: np.nan_to_num(np.real(shape.at(k, k, k))), k)
    return spline(r, values), r[1:]


@lru_cache(4)
def _unit_profile(p: Parameters) -> tuple[Curve, Array, Peak]:
    shape, r = _of_spectrum(p) if p.initial.curvature == "spectrum" else _given(p)

    def height(r: Array) -> Array:
        return np.asarray(r**2 * shape(r)[0] if p.initial.curvature == "K" else -r * shape(r)[1])

    if (
        max(abs(height(r)[-8:]).max(), abs(shape(r)[0][-1]))
        > 100 * _NEGLIGIBLE * abs(height(r)).max()
    ):
        raise InputError(
            "the curvature must fall to zero far away: multiply it by a smooth cut-off"
        )
    return shape, r, _first_peak(height, r)


def unit_profile(p: Parameters) -> tuple[Curve, Array, Peak]:
    """Return ζ or K for unit amplitude, the radii that sample it, and its peak."""
    return _unit_profile(changed(p, {"initial.amplitude": 1}))


def _zeta_of(p: Parameters, r: Array, heights: Array) -> Array:
    """Return ζ at the areal radii `r`, where Kr² has those `heights`."""
    from scipy.interpolate import make_interp_spline

    if heights.max() >= 1:
        raise InputError(
            f"Kr² reaches {heights.max():.3g}, and K can describe only values below 1: lower "
            "initial.amplitude, or give ζ for a fluctuation of type II"
        )
    slopes = r * p.relation("zeta_slope", height=heights, radius=r)
    zeta = make_interp_spline(np.log(r), slopes, k=5).antiderivative()(np.log(r))
    return np.asarray(zeta - zeta[-1])


def fluctuation(p: Parameters) -> tuple[Fluctuation, Array]:
    """Return the fluctuation, and the isotropic radii that sample it."""
    (shape, r, unit), amplitude = unit_profile(p), p["initial.amplitude"]
    peak = Peak(unit.radius, amplitude * unit.height, amplitude * unit.bend)
    if p.initial.curvature == "K":
        values = _zeta_of(p, r, amplitude * r**2 * shape(r)[0])
        isotropic = r * np.exp(-values)
        radii = peak.radius, float(np.interp(peak.radius, r, isotropic))
        return Fluctuation(spline(isotropic, values, mirror=True), *radii, peak, False), isotropic

    def zeta(r: Array) -> tuple[Array, Array]:
        values, slopes = shape(r)
        return amplitude * values, amplitude * slopes

    areal = peak.radius * float(np.exp(zeta(np.array([peak.radius]))[0][0]))
    return Fluctuation(zeta, areal, peak.radius, peak, bool((r * zeta(r)[1]).min() < -1)), r
