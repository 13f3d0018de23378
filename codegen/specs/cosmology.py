"""Derive a flat Friedmann universe from the homogeneous equations of any matter.

Every point evolves its own copy of the universe, with the same steps as the fields. The expansion
rate follows from Friedmann's equation, and the field that is stored as K is the departure from it.
So the unperturbed universe satisfies the constraints to round-off, and its truncation errors are
never taken for curvature.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Abs, Eq, Expr, Rational, S, exp, log, pi, sqrt, sympify

from ..algebra.opaque import Choose, Held, greatest
from ..algebra.regroup import multiplied_out
from ..algebra.trees import distinct, replaced
from ..errors import SpecError
from ..language.bias import differentiated
from ..language.boundaries import Boundary, condition, dirichlet
from ..language.system import System, field, t
from .dynamics import Dynamics, Sources
from .formulations import bssn
from .geometry.slices import Slice, alpha, conformally_flat, from_generic, on_equator, phi, r
from .model import VectorField
from .varied import Varied

hubble = field("hubble", r, parity="even", positive=True)
hubble_slope = field("hubble_slope", r, parity="even")  # This is dH/dt.
background_density = field("background_density", r, parity="even", positive=True)
PLAIN = replace(conformally_flat(exp(phi)), K=-3 * hubble)  # This slice has α = 1 and no shear.


def copy_of(u: Expr) -> Expr:
    return field(f"{u.name}_background", r, parity="even")


@dataclass(frozen=True)
class Universe:
    """The homogeneous and isotropic solution of a model, in cosmic time."""

    of: Dynamics

    @cached_property
    def matter(self) -> Varied:
        matter = self.of
        is_scalar = all(
            not (isinstance(f, VectorField) or f.power or f.field.parity == "odd")
            for f in matter.present
        )
        if not (isinstance(matter, Varied) and is_scalar and len(matter.fluids) <= 1):
            raise SpecError("a universe can hold scalar fields with a Lagrangian, and one fluid")
        return replace(matter, densitised=True)

    def homogeneous(self, expression: Expr) -> Expr:
        """Return an expression on `PLAIN` without its gradients, and with any fluid at rest."""
        for fluid in self.matter.fluids:
            expression = replaced(sympify(expression), fluid.at_rest(PLAIN))
        expression = differentiated(on_equator(expression))
        gradients = {d: S.Zero for d in distinct(expression) if d.is_Derivative}
        return multiplied_out(replaced(expression, gradients))

    @cached_property
    def own_rates(self) -> dict[Expr, Expr]:
        """∂_t of the conformal factor and of the matter's fields, where those are uniform."""
        rates = {phi: bssn.conformal_factor(PLAIN), **self.matter.evolution(PLAIN)}
        for fluid in self.matter.fluids:
            rates |= {u: e for u, e in fluid.sources(PLAIN).items() if u != fluid.S}
        return {u: self.homogeneous(rate) for u, rate in rates.items()}

    def of_copies(self, expression: Expr) -> Expr:
        return replaced(self.homogeneous(expression), {u: copy_of(u) for u in self.own_rates})

    @property
    def rates(self) -> dict[Expr, Expr]:
        return {copy_of(u): self.of_copies(rate) for u, rate in self.own_rates.items()}

    @cached_property
    def pointwise(self) -> dict[Expr, Expr]:
        sources = self.matter.sources(PLAIN)
        return {
            background_density: self.of_copies(sources.density),
            hubble: sqrt(8 * pi / 3 * background_density),  # This is the Hamiltonian constraint.
            hubble_slope: -self.of_copies(bssn.extrinsic_trace(PLAIN, sources)) / 3,
        }

    def boundary(self, unknowns: list[Expr]) -> Boundary:
        """Return the conditions at infinity, where each field is uniform."""
        rules = [
            condition(u, Eq(u.diff(t), self.own_rates[u]))
            if u in self.own_rates
            else dirichlet(u, 1 if u == alpha else u.offset)
            for u in unknowns
        ]
        return Boundary(tuple(rules), degree=2)

    def added_to(self, system: System) -> System:
        return replace(
            system,
            evolution={**system.evolution, **self.rates},
            pointwise={**system.pointwise, **self.pointwise},
        )

    def diagnostics(self, g: Slice, sources: Sources, velocity: Expr) -> dict[str, Expr]:
        """Return what is measured against the universe. `velocity` is n^μ∂_μR."""
        R = g.areal_radius
        slope, excess = g.outward_derivative(R), Held(sources.density - background_density)
        peculiar = Held(multiplied_out(velocity - hubble * R))
        compaction = 1 - slope**2 + peculiar * (peculiar + 2 * hubble * R)
        shear, stiffness = g.conformal.square(g.A), from_generic(g, self.matter.stiffness())
        return {
            "ingoing_expansion": sqrt(2) * (velocity - slope) / R,
            "compaction": compaction,
            # Beyond the Hubble radius 2m/R exceeds 1, so only contracting spheres count.
            "compactness": Choose(-velocity, 1 + velocity**2 - slope**2, 0),
            "contrast": sources.density / background_density,
            "excess_density": excess,
            "hubble_rate": hubble,
            "scale_factor": exp(2 * copy_of(phi)),
            "pace_squared": 2 * hubble**2
            + g.lapse**2 * (8 * pi * Abs(excess) + shear + 2 * stiffness),
            # In Michel's flow, a hole of this radius has yet to accrete this share of its mass.
            "accretion_share": _michel(-2 * hubble_slope / (3 * hubble**2) - 1) * hubble * R / 2,
        }


def _michel(w: Expr) -> Expr:
    """Return A in dM/dt = 4πA M²(ρ + P), for P = wρ (Babichev, Dokuchaev & Eroshenko 2004)."""
    w = Held(greatest(w, Rational(1, 100)))
    return exp(Held((1 + 3 * w) / (2 * w) * log(1 + 3 * w))) / (4 * w * sqrt(w))
