"""The constraints as equations for a conformally flat slice with K = 0.

The caller gives each field u of the matter, its exact radial derivative, and Π = ψ² n^μ∂_μu. The
Hamiltonian constraint then fixes ψ = e^φ and, if the matter is moving, the momentum constraint
fixes Ã. A vector field adds Gauss's law.

Data may be given in the areal radius R = ψ²r instead. Then Π = √γ_RR n^μ∂_μu. The same equations,
with R as the coordinate, then also give the isotropic radius r of each R.
"""

from sympy import Add, Dummy, Expr, S, Symbol, cancel, exp, factor, pi, sqrt

from ...algebra.opaque import Choose
from ...errors import SpecError
from ...language.bias import backward, differentiated
from ...language.boundaries import PARITY, dirichlet, neumann
from ...language.system import System, field
from ..dynamics import Dynamics
from ..fluid_page import ENERGY, MOMENTUM
from ..formulations import constraints
from ..geometry.origin import regular
from ..geometry.slices import FLAT, A_rr, Symmetry, conformally_flat, r
from ..model import MatterField, VectorField
from ..varied import Varied

psi = field("psi", r, parity="even", offset=1, positive=True)
# The caller gives these for a black hole at the origin: its own ψ − 1, and its electric field Q/r².
pole = field("pole", r, parity="even", positive=True)
pole_slope, coulomb = field("pole_slope", r, parity="odd"), field("pole_coulomb", r, parity="odd")
# Where the caller gives this estimate of ψ, a fluid keeps ψ⁶ times its densities as ψ changes. The
# constraint then has only one solution.
reference = field("reference_psi", r, parity="even")
far_mass, far_length = Symbol("mass_far", real=True), Symbol("length_far", positive=True)


def _far_field(symmetry: Symmetry) -> Expr:
    """Return a smooth function that is the ψ − 1 of `far_mass`, well beyond `far_length`."""
    n, smoothed = symmetry.dimension - 1, r**6 + far_length**6
    return 4 * pi * far_mass / (n * symmetry.unit_area) * smoothed ** ((1 - n) / 6)


def _slope(entry: MatterField) -> Expr:
    return field(f"{entry.name}_slope", r, parity="odd" if entry.field.parity == "even" else "even")


def _flux(A: VectorField) -> Expr:
    """Return the unknown of Gauss's law for a massless vector: Π, without a black hole's part."""
    return field(f"{A.name}_flux", r, parity="odd")


def _unit_charge(matter: Dynamics, A: VectorField) -> Expr:
    """Return the r²Π that has the energy of a unit charge, 1/(8πr⁴), in flat space."""
    density = matter.sources(conformally_flat(S.One)).density
    return -1 / sqrt(cancel(4 * pi * density.diff(A.companion("Xi"), 2)))


def _without_own_field(hamiltonian: Expr) -> Expr:
    """Return the constraint without a charged hole's own terms, whose sum is zero.

    They are cancelled symbolically, so that round-off does not swamp a weak pulse near the hole.
    """
    linear = hamiltonian.diff(coulomb)
    if (quadratic := linear.diff(coulomb) / 2).has(coulomb):
        raise SpecError("a charged black hole needs Maxwell's linear equations")
    excess, uncharged = Dummy(), {coulomb: S.Zero}
    change = factor(quadratic.xreplace({psi: 1 + excess}) - quadratic.xreplace({psi: S.One}))
    rest = hamiltonian.xreplace(uncharged) + coulomb * linear.xreplace(uncharged)
    return rest + coulomb**2 * change.xreplace({excess: psi - 1})


def _from_areal(matter: Dynamics) -> dict[Expr, Expr]:
    """Return the rules that change the coordinate from the isotropic to the areal radius."""
    radius = r / psi ** (2 / (matter.symmetry.dimension - 2))
    stretch = 1 / radius.diff(r)  # dR/dr
    rules = {
        r: radius,
        psi.diff(r): stretch * psi.diff(r),
        psi.diff(r, 2): stretch * (stretch * psi.diff(r)).diff(r),
        psi: psi,
    }
    vectors = [entry for entry in matter.present if isinstance(entry, VectorField)]
    for u in (A_rr, *map(_flux, vectors)):
        rules |= {u: u, backward(u.diff(r)): stretch * backward(u.diff(r))}
    for fluid in matter.fluids:
        rules |= {(own := fluid.own(u.name, u.parity)): own for u in (ENERGY, MOMENTUM)}
    for entry in matter.present:
        u, weight = entry.field, (r / radius) ** entry.power  # The shape is the scalar.
        if isinstance(entry, VectorField):  # The component of a one-form changes with the radius.
            weight, rules[entry.potential] = weight * stretch, entry.potential
        rules[u], Pi = weight * u, entry.companion("Pi")
        rules[_slope(entry)] = stretch * (weight * u).diff(r).xreplace({u.diff(r): _slope(entry)})
        rules[Pi] = stretch * weight * Pi
        rules[Pi.diff(r)] = stretch * rules[Pi].diff(r)
    return rules


def initial_data(
    matter: Dynamics, *, moving: bool, puncture: bool, order: int, parity: bool, areal: bool = False
) -> System:
    """Return the system of the initial constraints.

    With a `puncture`, the unknown is the regular part of ψ: that is, ψ minus the hole's own `pole`.
    """
    symmetry, n = matter.symmetry, matter.symmetry.dimension - 1
    # For a D that is not an integer, the far field is not smooth at infinity, so it is split off.
    has_tail = bool(symmetry.parameters) and not areal
    smooth = psi + _far_field(symmetry) if has_tail else psi
    total = smooth + pole if puncture else smooth
    g = conformally_flat(total, curvature=A_rr if moving else 0, symmetry=symmetry)
    sources, volume = matter.sources(g), total ** (2 * (n + 1) / (n - 1))
    weight = total ** (2 * n / (n - 1))  # This is Ξ/Π.

    given: list[Expr] = [pole, pole_slope] if puncture else []
    data: dict[Expr, Expr] = {
        pole.diff(r): pole_slope,
        pole.diff(r, 2): -n * pole_slope / r,
    }
    momenta: dict[str, Expr] = {}
    for entry in matter.present:
        data[entry.field.diff(r)] = _slope(entry)
        given += [entry.field, _slope(entry)]
        if isinstance(matter, Varied):
            Xi, rate, Pi = map(entry.companion, ("Xi", "rate", "Pi"))
            given.append(Pi)
            data[Xi] = weight * Pi
            momenta |= {Xi.name: Xi, rate.name: Xi / volume}

    pointwise: dict[Expr, Expr] = {}
    for fluid in matter.fluids:
        E, J = (fluid.own(u.name, u.parity) for u in (ENERGY, MOMENTUM))
        given += [E, J]
        scale = 1 if areal else Choose(reference, (reference / total) ** 6, 1)
        steps, D = fluid.unheated(scale * E, scale * J)
        pointwise |= {} if areal else steps
        own = matter.fluid_slice(g).physical.volume_over(FLAT)
        data |= {fluid.tau: own * scale * E - fluid.D, fluid.S: own * scale * J}
        evolved = {fluid.tau: scale * E - D, fluid.S: scale * J, fluid.D: D}
        momenta |= {u.name: own * evolved[u] for u in fluid.law.conserved}
    given += [reference] * bool(matter.fluids and not areal)

    origin, infinity, laws = [neumann(psi)], [dirichlet(psi, 1)], {}
    for A, law in matter.gauss(g).items():
        assert isinstance(matter, Varied)
        Xi, Pi = A.companion("Xi"), A.companion("Pi")
        if matter.action.is_massive(A.parts):
            unknown, data[Xi.diff(r)] = A.potential, (weight * Pi).diff(r).xreplace(data)
        else:  # The potential is pure gauge, and Gauss's law fixes the electric field.
            unknown, given[given.index(Pi)] = _flux(A), A.potential
            data[Xi] = weight * unknown
            law = differentiated(law.xreplace({Xi: data[Xi]}))
            law = law.xreplace({unknown.diff(r): backward(unknown.diff(r))})
            if puncture and coulomb not in given:  # The hole's field has no source outside it.
                given.append(coulomb)
                data[Xi] += weight * _unit_charge(matter, A) * coulomb
        laws[unknown] = law
        origin.append(neumann(unknown) if unknown.parity == "even" else dirichlet(unknown))
        infinity.append(dirichlet(unknown))

    # The terms without derivatives of ψ are scaled so that the others are its flat Laplacian. That
    # of the pole is left out, since it would cancel only to round-off.
    terms = constraints.hamiltonian_terms(g, sources)[2:]
    source = 2 * (n - 1) / n * total * exp(-g.phi) * Add(*terms)
    laws = {psi: symmetry.flat.laplacian(smooth) + source, **laws}
    equations = {u: regular(law).xreplace(data) for u, law in laws.items()}
    if coulomb in given:
        equations[psi] = _without_own_field(equations[psi])
    # By Gauss's theorem, M_ADM is the hole's own mass minus 2∫Δψ r² dr. The constraint gives Δψ.
    source = equations[psi] - regular(symmetry.flat.laplacian(smooth))
    source *= n * symmetry.area(r) / (4 * pi * (n - 1))
    if moving:
        # This equation is of first order, and is integrated outwards from its regular singular
        # point.
        momentum = regular(constraints.momentum(g, sources)).xreplace(data)
        equations[A_rr] = momentum.xreplace({A_rr.diff(r): backward(A_rr.diff(r))})
        origin.append(dirichlet(A_rr))
        infinity.append(dirichlet(A_rr))
    measured = {"phi": g.phi, "A_thth": g.A[1, 1] / r**2, "adm_mass_per_radius": source, **momenta}
    measured |= {"ricci_coupling": matter.coupling} if matter.coupling != 1 else {}
    measured = {name: e.xreplace(data) for name, e in measured.items()}
    if areal:
        rules = _from_areal(matter)
        equations = {u: equation.xreplace(rules) for u, equation in equations.items()}
        measured = {f"isotropic_{u.name}": rules[u] for u in (r, *given)}
    return System(
        constraints=equations,
        given=given,
        pointwise=pointwise,
        parameters=matter.parameters | ({far_mass: 0.0, far_length: 1.0} if has_tail else {}),
        left=PARITY if parity else origin,
        right=infinity,
        diagnostics=measured,
        order=order,
    )
