"""Define hyperbolic conservation laws, whose solutions may have shocks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from sympy import Derivative, Dummy, Expr, Matrix, S, Symbol, factor, roots, solve

from ..algebra.opaque import Root, greatest, least
from ..errors import SpecError
from .values import as_expression, coordinates_of


def root(equation: Expr, low: Any, high: Any, guess: Any = None) -> Expr:
    """Define a primitive variable, or another pointwise field, as the root of an equation.

    The kernel finds it at each point by Newton's method, and bisects where that would leave the
    bracket.

    Args:
        equation: The expression that must vanish. It holds the field that is being defined, and
            must be monotonic in it between `low` and `high`.
        low: A lower bound on the root.
        high: An upper bound.
        guess: Where the iteration starts. The default is the middle of the bracket.

    Returns:
        A definition, for use in `ConservationLaw.primitives` or `System.pointwise`.

    Example:
        >>> primitives = {v: root(v + v**3 - u, -abs(u), abs(u))}
    """
    f, low, high = (as_expression(e, "an argument of root") for e in (equation, low, high))
    return Root(f, low, high, (low + high) / 2 if guess is None else as_expression(guess, "guess"))


class Term(NamedTuple):
    """The term (1/A) ∂(AF)/∂x of a conservation law."""

    area: Expr
    flux: Expr
    x: Symbol

    @property
    def derivative(self) -> Expr:
        """The unevaluated ∂(AF)/∂x, which the compiler replaces by a difference."""
        return Derivative(self.area * self.flux, self.x)


@dataclass(frozen=True, kw_only=True, eq=False)
class ConservationLaw:
    """A system ∂u/∂t + Σ ∂F/∂x = 0, in terms of its primitive variables.

    The kernel interpolates the primitives to each face by WENO at fifth order, and takes the flux
    there from the HLL Riemann solver. A primitive that is declared `positive` is kept so, and
    the interpolation is limited where a conserved field that is so declared could run out.

    Args:
        conserved: Each evolved field u, as a function of the primitives.
        fluxes: For each coordinate, the list of the fluxes F, in the order of `conserved`.
        primitives: The fields to interpolate. If a list is given, the compiler solves for them.
            Otherwise give a dict of their values, or of a `root`, in terms of the evolved fields.
        speeds: For each coordinate, the least and the greatest characteristic speed. By default
            they are derived from the fluxes.
        areas: For a curvilinear coordinate, the area A of a face. The law then has (1/A) ∂(AF)/∂x.
        pressures: For any field, the part P of that flux which is differenced as ∂P/∂x, so that a
            uniform pressure exerts no force.
        repaired: Fields that relax to the value that the primitives give, where those had to be
            limited. That takes the time in which a signal crosses a cell.

    Example:
        >>> law = ConservationLaw(conserved={u: v}, fluxes={x: [v**2 / 2]}, primitives=[v])
        >>> burgers = System(evolution=law.rates, laws=[law], left=PERIODIC, right=PERIODIC)
    """

    conserved: Mapping[Expr, Expr]
    fluxes: Mapping[Symbol, Sequence[Expr]]
    primitives: Sequence[Expr] | Mapping[Expr, Expr]
    speeds: Mapping[Symbol, tuple[Expr, Expr]] = field(default_factory=dict)
    areas: Mapping[Symbol, Expr] = field(default_factory=dict)
    pressures: Mapping[Expr, Expr] = field(default_factory=dict)
    repaired: Sequence[Expr] = ()

    def __post_init__(self) -> None:
        if not all(isinstance(x, Mapping) and x for x in (self.conserved, self.fluxes)):
            raise SpecError("a ConservationLaw needs `conserved` and `fluxes`, each as a dict")
        for u in (*self.conserved, *self.primitives):
            if stray := [x for x in self.fluxes if x not in coordinates_of(u)]:
                raise SpecError(f"there are fluxes along {stray[0]}, which {u.name} lacks")
        if shared := [u.name for u in self.primitives if u in self.conserved]:
            raise SpecError(f"{shared[0]} is conserved, so its primitive needs a field of its own")
        for x, fluxes in self.fluxes.items():
            if not isinstance(fluxes, Sequence) or len(fluxes) != len(self.conserved):
                raise SpecError(f"the fluxes along {x} are a list, with one for each field")
            for flux in self.flux_along(x).values():
                if flux.has(Derivative, *self.conserved):
                    raise SpecError(
                        f"the flux {flux} must be written in the primitives, and without "
                        "derivatives: add any diffusion to the evolution instead"
                    )

    def flux_along(self, x: Symbol) -> dict[Expr, Expr]:
        pairs = zip(self.conserved, self.fluxes[x], strict=True)
        return {u: as_expression(flux, f"the flux of {u.name}") for u, flux in pairs}

    def terms(self, u: Expr, x: Symbol) -> list[Term]:
        """Return the terms of u's law along x. The first holds all of the flux but any pressure."""
        flux, area = self.flux_along(x)[u], S(self.areas.get(x, 1))
        if x not in self.areas or u not in self.pressures:
            return [Term(area, flux, x)]
        return [Term(area, flux - self.pressures[u], x), Term(S.One, self.pressures[u], x)]

    @property
    def rates(self) -> dict[Expr, Expr]:
        """The time derivative of each field, to which sources may be added."""
        return {
            u: -sum(term.derivative / term.area for x in self.fluxes for term in self.terms(u, x))
            for u in self.conserved
        }

    def initial(self, values: Mapping[Expr, Any]) -> dict[Expr, Expr]:
        """Return the conserved fields that belong to these `values` of the primitives."""
        if lacking := [w.name for w in self.primitives if w not in values]:
            raise SpecError(f"the primitive {lacking[0]} has no initial values")
        known = {w: as_expression(value, f"the value of {w}") for w, value in values.items()}
        return {u: S(e).xreplace(known) for u, e in self.conserved.items()}

    @cached_property
    def _symbols(self) -> dict[Expr, Dummy]:
        return {w: Dummy(real=True, positive=w.is_positive) for w in self.primitives}

    def _in_fields(self, expression: Expr) -> Expr:
        return expression.xreplace({symbol: w for w, symbol in self._symbols.items()})

    @cached_property
    def recovery(self) -> dict[Expr, Expr]:
        """The primitives in terms of the conserved fields."""
        if isinstance(self.primitives, Mapping):
            return dict(self.primitives)
        equations = [S(e).xreplace(self._symbols) - u for u, e in self.conserved.items()]
        found: list[dict[Expr, Expr]] = []
        if all(e.is_rational_function(*self._symbols.values()) for e in equations):
            found = solve(equations, [*self._symbols.values()], dict=True)
        if len(found) != 1 or len(found[0]) != len(self._symbols):
            raise SpecError(
                "the conserved fields do not give the primitives uniquely in closed form: "
                "write `primitives` as a dict of their values, with root(...) where needed"
            )
        return {w: found[0][symbol] for w, symbol in self._symbols.items()}

    def extreme_speeds(self, x: Symbol) -> tuple[Expr, Expr]:
        """Return the least and the greatest root λ of det(∂F/∂w − λ ∂u/∂w)."""
        if x in self.speeds:
            slowest, fastest = (as_expression(e, "a speed") for e in self.speeds[x])
            return slowest, fastest
        speed, unknowns = Dummy(real=True), [*self._symbols.values()]
        pencil = [F - speed * self.conserved[u] for u, F in self.flux_along(x).items()]
        matrix = Matrix(pencil).xreplace(self._symbols).jacobian(unknowns)
        found = {}
        if matrix.is_square and (polynomial := factor(matrix.det(method="berkowitz"))) != 0:
            found = roots(polynomial.as_numer_denom()[0], speed, cubics=False, quartics=False)
        if sum(found.values()) != len(unknowns) or any(each.has(S.ImaginaryUnit) for each in found):
            raise SpecError(
                f"the characteristic speeds along {x} are not real in closed form: "
                "if the law is hyperbolic, give bounds on them as `speeds`"
            )
        values = sorted(map(self._in_fields, found), key=str)
        return least(*values), greatest(*values)
