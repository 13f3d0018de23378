"""Extrapolate the waves of an axisymmetric run to infinity, and sum the energy that they carry."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...errors import TooFewDataError
from ...io.store.record import Variable
from ...numerics.arrays import Array
from ...parameters.model import Parameters
from ..jobs.estimates import WORST_BALANCE, Summary
from ..kernels import evolution_kernel
from ..roles import kernel_roles
from ..state import Scales
from ..waves.infinity import lost_energy
from ..waves.probes import clock, spaced
from ..waves.ringdown import FEWEST_SLICES, Signal, ringdown
from ..waves.zone import tube_radius

_SAMPLES_A_WIDTH = 12  # Waves are sampled this often in a time of one width of the data.
_RINGING = (25, 75)  # The ring-down is fitted between these ages of the horizon, in masses.
# It is fitted only if the mass over the data's width, and MRΨ₄, exceed these two numbers.
_LIGHTEST, _FAINTEST = 0.1, 1e-8
_STORED = (2, 4)  # The harmonics of Ψ₄ with these l are stored.


class _Sphere(NamedTuple):
    """What one extraction sphere gives for infinity, at evenly spaced retarded times."""

    waves: Array  # This is RΨ₄, by harmonic and time.
    luminosities: Array  # This holds that of each harmonic, and then that of the matter.


def _without_near_field(wave: Array, step: float, radius: float, terms: list[float]) -> Array:
    """Return RΨ₄ at infinity and its integral in time, from RΨ₄ at a finite `radius`.

    The two differ by a factor that depends on the frequency, whose `terms` are known in flat space.
    The wave's derivative is transformed, since that vanishes at both ends.
    """
    count = 4 * len(wave)
    s = 2j * np.pi * np.fft.rfftfreq(count, step)[1:]
    spectrum = np.fft.rfft(np.diff(wave, prepend=wave[0]), count)[1:] / -np.expm1(-s * step)
    spectrum /= np.polynomial.polynomial.polyval(1 / (s * radius), terms)
    return np.fft.irfft(np.pad([spectrum, spectrum / s], ((0, 0), (1, 0))), count)[:, : len(wave)]


def _spheres(
    p: Parameters, scales: Scales, time: Array, tube: Mapping[str, Array]
) -> tuple[Array, Array, list[_Sphere]]:
    """Return the retarded times, the radii of the spheres, and what each of them gives."""
    from scipy.interpolate import make_interp_spline

    radii = tube_radius(p, scales) * np.array(p.symmetry.tube)
    step = scales.width / _SAMPLES_A_WIDTH
    kept, mass = spaced(time, step / 4), scales.adm_mass or 1e-100
    clocks = [
        clock(time[kept], rate, None) - p.far_field("tortoise_radius", radius=radius, mass=mass)
        for rate, radius in zip(tube["clock_rate"][kept].T, radii, strict=True)
    ]
    u, found = np.arange(clocks[-1][0], clocks[-1][-1], step), []
    harmonics = evolution_kernel(p).roles["near_field"]
    for k, (own, radius) in enumerate(zip(clocks, radii.tolist(), strict=True)):
        on = {name: values[kept, k] for name, values in tube.items()}
        rows = [radius * on["tetrad_factor"] * on[f"psi4_{degree}0"] for degree, _ in harmonics]
        curves = make_interp_spline(own, [*rows, on["matter_luminosity"]], k=5, axis=1)
        *waves, matter = curves(np.maximum(u, own[0]))
        pairs = zip(waves, harmonics, strict=True)
        far = np.array([_without_near_field(wave, step, radius, a) for wave, (_, a) in pairs])
        gravity = kernel_roles(evolution_kernel(p)).derived("luminosity", {"news": far[:, 1]})
        found.append(_Sphere(far[:, 0], np.vstack([gravity, matter])))
    return u, radii, found


def _extrapolated(x: Array, values: Array) -> tuple[Array, Array]:
    """Return the value at x = 0 of a line through the `values` of the spheres, and its error.

    The error is its distance from the value on the furthest sphere, or from a parabola's limit.
    """
    line, parabola = (
        np.tensordot(np.linalg.pinv(np.vander(x / x[-1], terms))[-1], values, 1) for terms in (2, 3)
    )
    return line, np.maximum(abs(line - values[-1]), abs(line - parabola))


def _ringdown(signal: Signal, summary: Summary, mass: float, scales: Scales) -> Summary:
    """Return the frequency and the damping of the quadrupole, or else why they are unknown."""
    names, common = ("frequency", "damping"), summary.get("merger_time") or summary["horizon_time"]
    start, stop = (common + age * mass for age in _RINGING)
    try:
        if mass < _LIGHTEST * scales.width:
            raise TooFewDataError(
                "the hole is so small that the wave zone cannot carry its ringing"
            )
        if abs(signal.within(start, stop).values).max() < _FAINTEST / mass:
            raise TooFewDataError("the hole is too nearly spherical to ring")
        found: Summary = ringdown(signal, (start, stop))
    except TooFewDataError as lack:
        found = dict.fromkeys(names) | {f"{name}_reason": str(lack) for name in names}
    return {f"ringdown_{name}": value for name, value in found.items()}


def with_radiation(
    p: Parameters, scales: Scales, summary: Summary, time: Array, tube: Mapping[str, Array]
) -> tuple[Summary, dict[str, Variable]]:
    """Return a run's summary with its radiated energy, and its variables at infinity.

    `tube` holds what the probes sampled, by time and sphere.
    """

    def without(reason: str) -> Summary:
        return summary | {"radiated_energy": None, "radiated_energy_reason": reason}

    if not summary["finished"] or summary["outcome"] == "failed":
        return without("the run is unfinished"), {}
    if len(time) < FEWEST_SLICES or time[-1] < tube_radius(p, scales):
        return without("no wave has reached the extraction spheres yet: raise time.end"), {}
    u, radii, spheres = _spheres(p, scales, time, tube)
    waves, luminosities = map(np.array, zip(*spheres, strict=True))
    waves, wave_errors = _extrapolated(1 / radii, waves)
    series = {
        "retarded_time": (u, "retarded time at infinity"),
        "luminosity": (luminosities[-1].sum(axis=0), "flux of energy at infinity"),
    }
    for degree, wave, error in zip(_STORED, waves, wave_errors, strict=False):
        series[f"psi4_{degree}0_at_infinity"] = wave, f"the l = {degree} part of RΨ₄ at infinity"
        series[f"psi4_{degree}0_at_infinity_error"] = error, "the error of its extrapolation"
    found = {name: Variable(("retarded_time",), *entry) for name, entry in series.items()}

    parts = luminosities.sum(axis=2) * (u[1] - u[0])
    # The terms in 1/R change only the phase of a wave, and not its energy.
    energy, error = map(float, _extrapolated(radii**-2, parts.sum(axis=1)))
    if mass := summary.get("final_mass"):
        summary = summary | _ringdown(Signal(u, u, waves[0]), summary, mass, scales)
    if p.field_mass:
        return without("massive matter crosses the spheres, but does not reach infinity"), found
    if summary["outcome"] == "black-hole" and not p.time.past_horizon:
        return without("the run ends at the first horizon: set time.past_horizon = true"), found
    error += float(parts[-1, -2])  # The last harmonic stands for those that are left out.
    missing = abs(scales.adm_mass - energy - (mass or 0))
    if mass is not None and p.time.end is None and missing > WORST_BALANCE * scales.adm_mass:
        error = max(error, missing)
    if error > WORST_BALANCE * scales.adm_mass > 0:
        warning = summary["warning"] or lost_energy(p, error / scales.adm_mass)
        summary = summary | {"warning": warning}
    return summary | {"radiated_energy": energy, "radiated_energy_error": error}, found
