"""Choose boundary closures, which fill the ghost points beyond a wall in an evolution.

A wall is an end that is neither periodic nor reflecting. Above second order, extrapolation by a
single polynomial gives the difference equations growing modes. A closure is the polynomial of some
degree d through the first points, plus multiples of the differences of order d + 1 that start at
the first points. The multiples do not affect the order of accuracy. The tabulated ones come from a
numerical search. With them, the model equations for each derivative have no growing mode under any
of their usual boundary conditions, a spectral radius near that of the interior scheme, and
well-conditioned eigenvectors.
"""

from math import comb
from typing import NamedTuple

from sympy import Expr, Symbol, sympify

from ..errors import SpecError
from ..language.system import Face, System
from .closure_tables import MULTIPLES, UNIT
from .fluxes import orders
from .parts import with_definitions


class Closure(NamedTuple):
    degree: int
    # The indices are [ghost, first point of the difference], and the unit is 1/UNIT.
    multiples: tuple[tuple[int, ...], ...]

    def weights(self, beyond: int) -> list[float]:
        """Return the weights of the first points in the ghost `beyond` points outside the wall."""
        d, multiples = self.degree, self.multiples
        weights = [
            (-1.0) ** k * comb(beyond + k - 1, k) * comb(beyond + d, d - k) for k in range(d + 1)
        ]
        weights += [0.0] * len(multiples[0])
        for first, multiple in enumerate(multiples[beyond - 1] if beyond <= len(multiples) else ()):
            for k in range(d + 2):
                weights[first + k] += (-1) ** k * comb(d + 1, k) * multiple / UNIT
        return weights


def _highest(system: System, expressions: list[Expr], u: Expr, x: Symbol) -> int:
    return max(
        (orders(with_definitions(system, sympify(e)), x).get(u, 0) for e in expressions), default=0
    )


def closure_for(system: System, face: Face, u: Expr) -> Closure | None:
    """Return the closure of a field at one end, or None if polynomial extrapolation suffices."""
    end, x = system.faces[face], face.coordinate
    is_wall = end.ghosts == "extrapolated" and end.degree is None and end.is_stabilized
    if not (is_wall and system.evolution):
        return None
    if any(u in law.conserved for law in system.laws):
        return Closure(0, ((),))  # A shock may leave through the wall, so the ghosts are copies.
    if not (highest := _highest(system, [*system.equations.values()], u, x)):
        return None
    measured = _highest(system, [*system.diagnostics.values()], u, x)
    if system.order == 2:  # a polynomial is stable, unless another field has raised its degree
        conditions = (r for r in end.conditions if r.expression is not None)
        own, everything = max(highest, measured, 2), [*system.equations.values()]
        everything += [*system.diagnostics.values(), *(r.expression for r in conditions)]
        is_raised = any(_highest(system, everything, v, x) > own for v in system.fields)
        return Closure(own + 1, ((),)) if is_raised else None
    key = system.order, highest if u in system.equations else max(highest, 2)
    if key not in MULTIPLES:
        raise SpecError(
            f"no stable boundary closure is known for a derivative of order {highest} of {u.name} "
            f"at order {system.order}: use order={2 if highest > 4 else 8}"
        )
    closure = Closure(*MULTIPLES[key])
    if measured > closure.degree:
        raise SpecError(
            f"a diagnostic holds a derivative of order {measured} of {u.name}, and at order "
            f"{system.order} a wall allows {closure.degree}: measure it with gbssn.residuals"
        )
    return closure
