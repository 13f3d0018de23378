"""Evolve massless matter on the outgoing light cones of a world tube, out to null infinity.

The metric is Bondi's, −N²(1 − 2m/R) du² − 2N du dR + R² dΩ², and a vector has no component along
the rays. The time t is the retarded time u. The equations are derived with r = R, and are then
compactified so that r = 1/R. Each field is stored with its fall-off factored out. Its time
derivative, m and N follow from hypersurface equations, which are integrated outwards from the tube.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from sympy import Derivative, Eq, Expr, Rational, S, factor

from ...algebra.regroup import multiplied_out
from ...errors import SpecError
from ...language.bias import ahead, differentiated
from ...language.boundaries import Boundary, condition, dirichlet, free
from ...language.system import System, field, t
from ...language.tensors import Metric, Tensor, tensor
from ..dynamics import Dynamics
from ..geometry.origin import regular
from ..geometry.slices import FLAT, GENERIC, SPACE, on_equator, r
from ..geometry.spheres import Spheres, plane
from ..variation import Action, without
from ..varied import Varied

mass, N = field("mass", r), field("clock_rate", r)
_DEGREE = 3  # Within a step, the tube's values are polynomials in time of this degree.


@dataclass(frozen=True)
class _Bondi:
    areal_radius: Expr = r

    @cached_property
    def four_metric(self) -> Metric:
        down = tensor([[0] * 4] * 4)
        down[:2, :2] = [[-(N**2) * (1 - 2 * mass / r), -N], [-N, S.Zero]]
        down[2:, 2:] = FLAT.down[1:, 1:]
        return Metric(down, (t, *SPACE))

    @property
    def inverse_four_metric(self) -> Tensor:
        return self.four_metric.up


def _compactified(expression: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """Replace r by 1/r. `values` gives each field and time derivative in the new variables."""
    expression, rules = (
        differentiated(on_equator(expression)),
        {r: 1 / r, mass: mass, N: N, **values},
    )
    for d in expression.atoms(Derivative):
        value = values.get(start := d.expr.diff(t, d.variables.count(t)), start)
        for _ in range(d.variables.count(r)):
            value = -(r**2) * value.diff(r)
        rules[d] = value
    return multiplied_out(regular(expression.xreplace(rules)))


def _hypersurface_equation(equation: Expr, u: Expr, weak: list[Expr]) -> Expr:
    """Normalize a hypersurface equation, and difference it from the side of the tube.

    It then reads du/dr + … = 0 where the `weak` fields vanish.
    """
    leading = factor(without(equation.diff(u.diff(r)), weak))
    return multiplied_out(equation / leading).xreplace({u.diff(r): ahead(u.diff(r))})


def cones(matter: Dynamics, *, order: int) -> System:
    if not isinstance(matter, Varied):
        raise SpecError(f"{matter.page.name} has no Lagrangian, so its waves are not known")
    if matter.characteristics(GENERIC):
        raise SpecError(
            f"the waves of {matter.page.name} do not travel at the speed of light, so they cannot "
            "be followed along light cones: set output.infinity = false"
        )
    g, vectors = _Bondi(), matter.vectors
    scalars = [entry.field for entry in matter.present if entry not in vectors]
    action = Action(
        without(matter.action.L, [A.field for A in vectors]),
        [*scalars, *(A.form[0] for A in vectors)],
    )
    powers = {u: Rational(matter.action.wave_power(u)) for u in scalars}
    rates = {u: field(f"{u.name}_rate", r) for u in scalars}
    # Each is R² times the electric field.
    fluxes = {A: field(f"{A.name}_flux", r) for A in vectors}
    values = {u: r ** powers[u] * u for u in scalars}
    values |= {u.diff(t): r ** powers[u] * rates[u] for u in scalars}
    values |= {u: u for A in vectors for u in (A.form[0], fluxes[A])}
    slopes = {A.form[0].diff(r): -N * fluxes[A] / r**2 for A in vectors}
    electric = slopes | {slope.diff(r): value.diff(r) for slope, value in slopes.items()}

    def field_equation(u: Expr) -> Expr:
        law = action.force(g, u) - g.four_metric.divergence(action.current(g, u))
        return differentiated(law).xreplace(electric)

    stress = action.stress(g)[:2, :2]
    stress = tensor([[T.xreplace(electric) for T in row] for row in stress])
    spheres = Spheres(plane(g.four_metric), r, stress)
    laws = {rates[u]: field_equation(u) for u in scalars}
    laws |= {mass: mass.diff(r) - spheres.mass_gradient[1], N: spheres.focusing(tensor([0, 1]))}
    for A, flux in fluxes.items():
        laws[flux] = field_equation(A.form[0])
        laws[A.form[0]] = A.form[0].diff(r) - slopes[A.form[0].diff(r)]
    weak = [*scalars, *rates.values(), *fluxes.values()]
    integrals = {
        u: _hypersurface_equation(_compactified(law, values), u, weak) for u, law in laws.items()
    }

    # The Cauchy evolution measures these quantities on the tube, under these names.
    inputs = {u.name: (u, r ** powers[u]) for u in scalars}
    for A, flux in fluxes.items():
        inputs |= {f"{A.name}_static": (A.form[0], S.One), f"{A.name}_electric": (flux, r**2)}
    gain = _compactified(spheres.mass_gradient[0], values)
    given, tube = [], [dirichlet(N, 1), condition(mass, Eq(mass.diff(t), gain))]
    for name, (u, weight) in inputs.items():
        given += (coefficients := [field(f"{name}_tube{k}", r) for k in range(_DEGREE + 1)])
        tube.append(dirichlet(u, sum(c * t**k for k, c in enumerate(coefficients)) / weight))
        if u in rates:
            change = sum(k * c * t ** (k - 1) for k, c in enumerate(coefficients) if k)
            tube.append(dirichlet(rates[u], change / weight))

    return System(
        evolution=rates,
        constraints=integrals,
        given=given,
        parameters=matter.settings.parameters,
        left=Boundary(tuple(map(free, (*rates, *integrals))), is_stabilized=False),
        right=Boundary(tuple(tube), is_stabilized=False),
        diagnostics={f"{u.name}_news": rate / N for u, rate in rates.items()}
        | {"luminosity": -gain / N},
        order=order,
        roles={"tube": list(inputs), "waves": {u.name: float(powers[u]) for u in scalars}},
    )
