"""Discretize conservation laws by finite differences that capture shocks.

This is the alternative WENO scheme of Jiang, Shu and Zhang (2013). The primitive variables are
interpolated to the faces, a Riemann solver gives the flux there, and a central correction makes the
difference of two such fluxes a derivative of fifth order. Near a shock the correction is left out.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from sympy import Abs, Add, Expr, Rational, S, Symbol, binomial

from ..algebra.opaque import Held, greatest, least
from ..algebra.trees import outermost, replaced
from ..language.conservation import ConservationLaw
from ..language.stencils import stencil_at
from ..language.values import is_field
from .stages import TINY, Stage, cell, intermediate, neighbour

_NOISE = 1e-12  # The square of a relative change below this does not count as rough.
# A positive variable stays within these multiples of its value in the cell, so that the cell cannot
# lose more than it holds.
_BOUNDS = (Rational(1, 16), Rational(5, 2))
_FIRST_ORDER = 4  # A cell is taken as uniform if an edge would have this multiple of its content.
# The correction is halved where a fifth difference is this share of the variation. That share is
# at least 1 across a jump, and 0.03 for a wave with ten points in its period.
_ROUGH = 0.25
# A smaller relative variation counts as this one. Otherwise noise in a uniform flow would switch
# the correction off, and the error of that would keep up the noise.
_FLAT = 0.1
_NODES = range(-2, 4)  # These points surround the face i + ½.


def weno(values: Sequence[Expr]) -> tuple[Expr, Expr]:
    """Interpolate five `values` to both faces of the middle one, with the weights of WENO-Z.

    Returns:
        The values at i − ½ and at i + ½.
    """
    a, b, c, d = (Held(after - before) for before, after in pairwise(values))
    roughness = [
        Held(Rational(13, 12) * second**2 + first**2 / 4)
        for first, second in ((3 * b - a, b - a), (b + c, c - b), (3 * c - d, d - c))
    ]
    floor = Held(_NOISE * Held(values[2] ** 2 + Add(*roughness)) + TINY**2)
    gains = [
        Held(1 + Held((roughness[0] - roughness[2]) / (each + floor)) ** 2) for each in roughness
    ]

    def change(a: Expr, b: Expr, c: Expr, d: Expr, gains: Sequence[Expr]) -> Expr:
        weights = [ideal * gain for ideal, gain in zip((1, 10, 5), gains, strict=True)]
        parabolas = (7 * b - 3 * a, b + 3 * c, 5 * c - d)
        return Add(*(w * p for w, p in zip(weights, parabolas, strict=True))) / (8 * Add(*weights))

    return values[2] - change(d, c, b, a, gains[::-1]), values[2] + change(a, b, c, d, gains)


def hll(fluxes: Sequence[Expr], states: Sequence[Expr], slowest: Expr, fastest: Expr) -> Expr:
    """Return the flux of Harten, Lax and van Leer.

    Args:
        fluxes: The flux on the left of the face and on its right.
        states: The conserved variable on those two sides.
        slowest: The least signal speed, which must be negative.
        fastest: The greatest signal speed, which must be positive.
    """
    jump = Held(fluxes[1] - fluxes[0]) - fastest * Held(states[1] - states[0])
    return fluxes[0] + slowest / (slowest - fastest) * jump


def _correction(fluxes: Sequence[Expr]) -> Expr:
    """Return −h²F″/24 + 7h⁴F⁗/5760 at a face, from the fluxes at the `_NODES`."""
    second, fourth = (stencil_at(S.Half, n, 6 - n, "centred").terms for n in (2, 4))
    return Add(
        *(
            (7 * fourth[k] / 5760 - second[k] / 24) * Held(flux - fluxes[2])
            for k, flux in zip(_NODES, fluxes, strict=True)
        )
    )


def _smoothness(primitives: Sequence[Expr], x: Symbol) -> Expr:
    """Return a number that is 1 to high order at a face in smooth flow, and near 0 at a shock."""
    shares = []
    for w in [w for w in primitives if w.is_positive] or primitives:
        values = [neighbour(w, x, k) for k in _NODES]
        steps = [Held(after - before) for before, after in pairwise(values)]
        fifth = Add(*((-1) ** k * binomial(4, k) * step for k, step in enumerate(steps)))
        scale = Add(*(Abs(step, evaluate=False) for step in steps)) + _FLAT * Abs(w) + TINY
        if w.is_positive:  # Beside a vacuum, the correction would exceed the flux.
            scale = least(scale, *values[2:4])
        shares.append(Abs(fifth, evaluate=False) / scale)
    return 1 / (1 + (least(greatest(*shares), 1e60) / _ROUGH) ** 4)


def _at_face(expression: Expr, primitives: Mapping[Expr, Expr], x: Symbol) -> Expr:
    """Return an expression at i + ½, with these `primitives`. All else in it is smooth."""
    smooth = outermost(expression, lambda node: node == x or is_field(node))
    interpolated = {node: neighbour(node, x, S.Half) for node in smooth}
    return replaced(expression, {**interpolated, **primitives})


def _edges(law: ConservationLaw, x: Symbol) -> list[dict[Expr, Expr]]:
    """Return the primitives at the lower edge of a cell, and at its upper edge.

    They are drawn towards the cell's own where they would hold far more than the cell does.
    """
    edges: list[dict[Expr, Expr]] = [{}, {}]
    for w in law.primitives:
        for edge, value in zip(
            edges, weno([neighbour(w, x, k) for k in range(-2, 3)]), strict=True
        ):
            bounded = least(greatest(value, _BOUNDS[0] * w), _BOUNDS[1] * w)
            edge[w] = Held(bounded if w.is_positive else value)
    amounts = [Held(amount) for u, amount in law.conserved.items() if u.is_positive]
    if not amounts:
        return edges
    excess = greatest(*(replaced(amount, edge) / amount for amount in amounts for edge in edges))
    share = least(greatest((_FIRST_ORDER - excess) / (_FIRST_ORDER - _BOUNDS[1]), 0), 1)
    return [{w: w + share * Held(value - w) for w, value in edge.items()} for edge in edges]


def stages_along(
    law: ConservationLaw, x: Symbol
) -> tuple[list[Stage], dict[Expr, dict[Expr, Expr]]]:
    """Return the stages that give the fluxes at the faces, and each field's differences of them."""
    lower, upper = (
        {w: intermediate(w, f"{side}_{x}") for w in law.primitives} for side in ("lower", "upper")
    )
    pairs = zip((lower, upper), _edges(law, x), strict=True)
    edges = {names[w]: value for names, edge in pairs for w, value in edge.items()}
    sides = upper, {w: neighbour(edge, x, 1) for w, edge in lower.items()}

    def both(expression: Expr) -> list[Expr]:
        return [Held(_at_face(S(expression), side, x)) for side in sides]

    slow, fast = map(both, law.extreme_speeds(x))
    if x not in law.speeds:  # If the flux is not convex, the fastest wave lies between the states.
        middle = {w: Held(sides[0][w] + sides[1][w]) / 2 for w in law.primitives}
        for speeds, speed in zip((slow, fast), law.extreme_speeds(x), strict=True):
            speeds.append(Held(_at_face(S(speed), middle, x)))
    slowest, fastest = least(*slow, -TINY), greatest(*fast, TINY)
    smoothness = _smoothness([*law.primitives], x)
    at_points, at_faces = {}, {}
    differences: dict[Expr, dict[Expr, Expr]] = {u: {} for u in law.conserved}
    for u, amount in law.conserved.items():
        for k, term in enumerate(law.terms(u, x)):
            point, face = (intermediate(u, f"{where}{k}_{x}") for where in ("flux", "face"))
            at_points[point] = term.area * term.flux
            upwind = hll(both(term.flux), both(0 if k else amount), slowest, fastest)
            correction = _correction([neighbour(point, x, k) for k in _NODES])
            at_faces[face] = _at_face(term.area, {}, x) * upwind + smoothness * correction
            differences[u][term.derivative] = Held(face - neighbour(face, x, -1)) / cell(x)
    return [Stage(edges), Stage(at_points), Stage(at_faces)], differences


def courant_rate(law: ConservationLaw) -> Expr:
    """Return the number of cells that the fastest signal crosses in unit time."""
    speeds = {x: law.extreme_speeds(x) for x in law.fluxes}
    return Add(*(greatest(-slow, fast) / cell(x) for x, (slow, fast) in speeds.items()))
