"""The classes that define initial data. The runtime solves the constraints for any such data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sympy import Expr, Rational, Symbol, exp, log, sympify

from ..errors import SpecError
from ..language.tensors import Tensor
from .formulas import Steps, formula_steps, formula_text
from .geometry.axis import METRIC, rho, tensor_parts, z
from .geometry.slices import phi, r
from .model import Page, dimension
from .options import Number

amplitude = Symbol("amplitude")
unit_area = Symbol("unit_area")  # This is the area of a unit sphere of symmetry.
# A guess for a stationary solution may use these properties of the matter, and the trial value.
field_mass, self_coupling, is_odd = Symbol("field_mass"), Symbol("self_coupling"), Symbol("is_odd")
trial = Symbol("trial")
_KEYS = ("initial.formula", "initial.file")
_AMPLITUDE = (
    "p, which multiplies the shape; a star's central field or rest-mass density, or a vector's "
    "central slope"
)


@dataclass(frozen=True)
class Puncture:
    """A black hole at the origin, given by an exact solution that the matter then perturbs.

    Args:
        mass: Its ADM mass.
        conformal_factor: Its ψ, as a function of the isotropic radius `r`. If it holds the symbol
            `dimension`, it serves any D, with the spatial metric ψ^(4/(D − 3)) δ_ij.
        charge: Its electric charge, in Gaussian units. That needs matter with a Maxwell field.

    Example:
        >>> M = Symbol("black_hole_mass")
        >>> schwarzschild = Puncture(M, 1 + M / (2 * r))
    """

    mass: Expr
    conformal_factor: Expr
    charge: Expr | float = 0


@dataclass(frozen=True)
class Stationary:
    """A first guess, from which the matter's own static equations are solved.

    Args:
        potential: The guess for the Newtonian potential, with a positive sign.
        field: The guess for the first field. By default it is the matter's `soliton`.
        frequency: The guess for ω, if the field turns as exp(iωt). Its central value is then the
            amplitude, which is reached by continuation from `weak_amplitude`.
        weak_amplitude: An amplitude at which the guess is good.
        trials: The values of the symbol `trial` to try in turn.
    """

    potential: Expr
    field: Expr | None = None
    frequency: Expr | None = None
    weak_amplitude: Expr | float = 0
    trials: Sequence[float] = (1,)


def _stored_metric(metric: Tensor) -> dict[str, Expr]:
    """Return φ and the fields of the conformal metric, each with its offset subtracted."""
    determinant = (metric[0, 0] * metric[1, 1] - metric[0, 1] ** 2) * metric[2, 2]
    conformal = zip(METRIC, tensor_parts(metric * determinant ** Rational(-1, 3)), strict=True)
    return {phi.name: log(determinant) / 12} | {u.name: e - u.offset for u, e in conformal}


@dataclass(frozen=True, kw_only=True)
class Data(Page):
    """A kind of initial data. Give a `shape`, a `metric`, a `stationary` guess or a `kick`.

    The `options` become keys of `[initial]`, and their symbols may stand in every expression.

    Args:
        shape: The first field of the matter is the amplitude times this function of `r`, or in
            axisymmetry of `rho` and `z` too. It may instead name the key that gives the shape.
        puncture: A black hole that the shape surrounds.
        metric: A function that returns the spatial metric of axisymmetric vacuum data, along ρ, z
            and φ. The Hamiltonian constraint rescales it, unless it `is_exact`.
        stationary: The guess for a star or a soliton.
        kick: For a star of fluid in hydrostatic equilibrium, its momentum per unit energy, as a
            function of `r`, which here is the areal radius over that of the surface.
        amplitude: The default of `initial.amplitude`.
        lengths: The radius that holds the data, and the length over which they vary. By default a
            shape is surveyed for them.
        grid_lengths: The same two for the grid, if what becomes of the data needs others.
        angles: The least number of rays in axisymmetry.
        holes: If a `metric` holds black holes at ±z on the axis, that z and the mass of each.
        defaults: Values of other keys that suit these data. They override the preset's.
        exceptions: Pairs of an expression, and other such values for where it is positive.
        conditions: Pairs of an expression that must be positive, and the message if it is not.

    Example:
        >>> size = Symbol("size")
        >>> Data("bump", shape=1 / (1 + (r / size) ** 4), options=[Number(size, 2.0, "Its radius")])
    """

    kind = "data"
    shape: Expr | str | None = None
    puncture: Puncture | None = None
    metric: Callable[[], Tensor] | None = None
    is_exact: bool = False
    stationary: Stationary | None = None
    kick: Expr | None = None
    amplitude: float = 0.0219
    lengths: tuple[Expr | float, Expr | float] | None = None
    grid_lengths: tuple[Expr | float, Expr | float] | None = None
    angles: Expr | int = 6
    holes: tuple[Expr | float, Expr | float] | None = None
    defaults: Mapping[str, Any] = field(default_factory=dict)
    exceptions: Sequence[tuple[Expr, Mapping[str, Any]]] = ()
    conditions: Sequence[tuple[Expr, str]] = ()

    def check(self) -> None:
        super().check()
        if sum(x is not None for x in (self.shape, self.metric, self.stationary, self.kick)) != 1:
            raise SpecError(f"{self.name} needs one of shape, metric, stationary and kick")
        if isinstance(self.shape, str) and self.shape not in _KEYS:
            raise SpecError(f"the shape of {self.name} must be a sympy expression")
        if self.shape is self.kick is None and (self.puncture or not self.lengths):
            raise SpecError(f"{self.name} has no shape, so it needs lengths and takes no puncture")
        if not all(isinstance(option, Number) for option in self.options):
            raise SpecError(f"each option of {self.name} must be a Number")

    def _formulas(self) -> dict[str, dict[str, Expr | float]]:
        """Return the groups of expressions that the runtime evaluates."""
        scales: dict[str, Expr | float] = {"angles": self.angles}
        scales |= zip(("extent", "shortest"), self.lengths or (), strict=False)
        scales |= zip(("grid_extent", "grid_shortest"), self.grid_lengths or (), strict=False)
        scales |= zip(("hole_z", "hole_mass"), self.holes or (), strict=False)
        groups = {"scales": scales}
        if self.metric:
            groups["metric"] = dict(_stored_metric(self.metric()))
        if hole := self.puncture:
            scales |= {"hole_mass": hole.mass, "hole_charge": hole.charge}
            psi = sympify(hole.conformal_factor)
            groups["puncture"] = {
                "pole": psi - 1,
                "pole_slope": psi.diff(r),
                "pole_coulomb": hole.charge / r**2,
            }
        if self.kick is not None:
            groups["kick"] = {"kick": self.kick}
        if star := self.stationary:
            groups["weak"] = {"weak_amplitude": star.weak_amplitude}
            guess = {"psi": star.potential / 2, "lapse": exp(-star.potential)}
            guess |= {"field": star.field, "frequency": star.frequency}
            groups["guess"] = {name: e for name, e in guess.items() if e is not None}
        return groups

    def declared(self) -> dict[str, Any]:
        about = super().declared()
        about["options"].insert(0, Number(amplitude, self.amplitude, _AMPLITUDE).declared())
        places = (r, rho, z, field_mass, self_coupling, is_odd, trial)
        known = (amplitude, *(option.symbol for option in self.options), *places)
        geometry = (*known, dimension, unit_area)
        is_own = not (self.shape is None or isinstance(self.shape, str))
        shape = sympify(self.shape if is_own else 0)
        formulas: dict[str, Steps] = {
            name: formula_steps(group, geometry, f"the {name} of {self.name}")
            for name, group in self._formulas().items()
        }
        about["data"] = {
            "shape": formula_text(shape, known[1:-4], f"the shape of {self.name}")
            if is_own
            else None,
            "shape_key": None if is_own else self.shape,
            "formulas": list(formulas.items()),
            "is_axial": bool(self.metric or shape.has(rho, z)),
            "is_exact": self.is_exact,
            "has_horizon": bool(self.holes or self.puncture),
            "has_any_dimension": sympify(self.puncture.conformal_factor).has(dimension)
            if self.puncture
            else self.shape is not None,
            "trials": list(self.stationary.trials) if self.stationary else [],
            "defaults": list(self.defaults.items()),
            "exceptions": [
                (formula_text(e, known, f"an exception of {self.name}"), list(values.items()))
                for e, values in self.exceptions
            ],
            "conditions": [
                (formula_text(e, known, f"a condition of {self.name}"), message)
                for e, message in self.conditions
            ],
        }
        return about
