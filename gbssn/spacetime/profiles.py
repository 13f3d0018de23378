"""The scalar field at t = 0, as a function of r."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from ..errors import InputError, ParameterWarning
from ..io import formula
from ..numerics.arrays import Array
from ..parameters.model import Parameters

_GAUSSIAN = "exp(-((r - centre)/width)^2)"
SHAPES = {
    "gaussian": _GAUSSIAN,
    "r2-gaussian": f"(r/width)^2 * {_GAUSSIAN}",
    "r3-gaussian": f"(r/width)^3 * {_GAUSSIAN}",
    "sech": "2*exp(-abs(r - centre)/width) / (1 + exp(-2*abs(r - centre)/width))",
    "tanh": "(1 - tanh((r - centre)/width))/2",
    "schwarzschild": _GAUSSIAN,
}
_NEGLIGIBLE = 1e-6

Curve = Callable[[Array], tuple[Array, Array]]  # r → values and slopes


@dataclass(frozen=True)
class Profile:
    """`curves` has Psi, and may have Pi, Psi_im and Pi_im. They are multiplied by `scale`."""

    curves: Mapping[str, Curve]
    scale: float
    extent: float  # the radius that holds nearly all of the energy
    width: float  # the length over which the field varies
    geometry: Mapping[str, Curve] = field(default_factory=dict)  # a star's psi and alpha, less 1
    frequency: float | None = None  # a star's


def spline(r: Array, values: Array) -> Curve:
    """Even about the origin, and zero beyond the last radius."""
    from scipy.interpolate import make_interp_spline

    reaches_origin = r[0] <= 2 * (r[1] - r[0])
    mirrored = np.flatnonzero(r > 0)[::-1] if reaches_origin else np.arange(0)
    knots = np.concatenate([-r[mirrored], r])
    curve = make_interp_spline(knots, np.concatenate([values[mirrored], values]), k=5)

    def sample(at: Array) -> tuple[Array, Array]:
        within = np.clip(at, knots[0], knots[-1])
        return curve(within) * (within == at), curve(within, 1) * (within == at)

    return sample


def lengths(curves: Mapping[str, Curve], r: Array) -> tuple[float, float]:
    """Extent and width, from samples at `r`. A Gaussian shell gives about r₀ + 2σ and σ."""
    energy, bending = np.zeros_like(r), np.zeros_like(r)
    for name, curve in curves.items():
        rate = curve(r)[name.startswith("Psi")]
        energy += (r * rate) ** 2 * np.gradient(r)
        bending += (r * np.gradient(rate, r)) ** 2 * np.gradient(r)
    if not bending.sum() > 0:
        raise InputError("the profile is flat; for empty space, set initial.amplitude = 0")
    extent = float(np.interp(0.9995 * energy.sum(), np.cumsum(energy), r))
    width = float(np.sqrt(3 * energy.sum() / bending.sum()))
    return max(extent, 2 * width), width


def _formula_profile(p: Parameters) -> Profile:
    centre, width = p.initial.centre, p.initial.width
    text = SHAPES.get(p.initial.profile) or p["initial.formula"]
    tree = formula.parse(text, ("r", "centre", "width"))

    def shape(r: Array) -> tuple[Array, Array]:
        step = 1e-30 * width  # a complex step gives the slope to round-off
        values = formula.evaluate(tree, {"r": r + 1j * step, "centre": centre, "width": width})
        values = np.broadcast_to(values, r.shape)
        # Far out, 1/cosh and the like overflow on their way to zero.
        values = np.where(np.isnan(values) & (r > centre + 100 * width), 0, values)
        if not (
            sound := np.isfinite(values) & (abs(values.imag) < 1e-15 * (1 + abs(values)))
        ).all():
            raise InputError(f"the formula {text!r} has no real value at r = {r[~sound][0]:.4g}")
        return values.real, values.imag / step

    curves = {"Psi": shape}
    if p.initial.profile != "formula":
        return Profile(curves, p.initial.amplitude, centre + 2 * width, width)
    r = np.geomspace(1e-6 * width, 1e6 * (centre + width), 200_000)
    size = abs(shape(r)[0])
    if size[-1] > 100 * _NEGLIGIBLE * size.max():
        raise InputError(f"the formula {text!r} must fall to zero as r → ∞")
    if size[0] > 2 * size[len(r) // 20] + _NEGLIGIBLE * size.max():
        raise InputError(f"the formula {text!r} is singular at r = 0")
    return Profile(curves, p.initial.amplitude, *lengths(curves, r))


def _table_profile(p: Parameters) -> Profile:
    assert p.table
    columns = {name: np.array(values) for name, values in p.table.columns.items()}
    r, name = columns.pop("r"), p.initial.file
    if p.matter.field == "real" and (imaginary := [c for c in columns if c.endswith("_im")]):
        raise InputError(f"{name} has the column {imaginary[0]}: set matter.field = complex")
    if "Pi" in columns and p.initial.direction == "ingoing":
        raise InputError(f"{name} gives Pi, so initial.direction cannot be ingoing")
    for column, values in columns.items():
        small = _NEGLIGIBLE * abs(values).max()
        if r[0] > 2 * (r[1] - r[0]) and abs(values[0]) > 100 * small:
            raise InputError(
                f"{name} leaves a gap: it starts at r = {r[0]:g}, where {column} is not yet zero"
            )
        if abs(values[-1]) > 100 * small:
            message = f"{name} ends at r = {r[-1]:g}, where {column} jumps from {values[-1]:g} to 0"
            warnings.warn(message, ParameterWarning, stacklevel=2)
    curves = {column: spline(r, values) for column, values in columns.items()}
    between = np.interp(np.arange(4 * len(r) - 3) / 4, np.arange(len(r)), r)
    return Profile(curves, p.initial.amplitude, *lengths(curves, between))


def pulse(p: Parameters) -> Profile:
    return _table_profile(p) if p.initial.profile == "table" else _formula_profile(p)


def scalar_data(p: Parameters, profile: Profile, r: Array) -> Array:
    """Rows Ψ, Ψ′ and Π for each real component, at the finite radii `r`."""
    nothing = (np.zeros_like(r),) * 2
    (real, _), (imaginary, _) = samples = [
        profile.curves[name](r) if name in profile.curves else nothing for name in ("Psi", "Psi_im")
    ]
    rows = []
    for name, (value, slope), turning in zip(
        ("Pi", "Pi_im"), samples, (-imaginary, real), strict=True
    ):
        momentum = profile.curves[name](r)[0] if name in profile.curves else nothing[0]
        if abs(slope[0]) > 0.01 * abs(slope).max() and r[0] < 1e-3 * profile.width:
            message = "Ψ has a slope at r = 0, so it is not smooth there and will converge slowly"
            warnings.warn(message, ParameterWarning, stacklevel=2)
        if p.initial.direction == "ingoing" and profile.frequency is None:
            if abs(value[0]) > _NEGLIGIBLE * abs(value).max():
                raise InputError("an ingoing pulse must vanish at r = 0: move it further out")
            # rΨ is a function of r + t. The origin's negligible value is not divided by zero.
            momentum = (
                momentum + slope + (value - value[0] * (r < profile.width)) / np.maximum(r, 1e-300)
            )
        if p.matter.field == "complex" and profile.frequency is None:
            momentum = momentum + p.initial.frequency * turning
        rows += [value, slope, momentum]
    return profile.scale * np.array(rows[: 6 if p.matter.field == "complex" else 3])
