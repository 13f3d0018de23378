"""The characteristic speeds of matter, from the principal symbol of its Lagrangian.

Take the Hessian of L in the gradients of the scalar fields, in the orthonormal frame of the normal
observer, and call its time–time, time–radius and radius–radius parts A, B and C. A radial wave of
speed v then satisfies det P(v) = 0, with P(v) = A v² − 2B v + C. A canonical field has A = −C and
B = 0. The equations are hyperbolic, with t as a time function, if A is positive definite and P(v)
is negative definite for some v.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

from sympy import Abs, Derivative, Expr, Matrix, Min, S, expand, sqrt

from ..algebra.regroup import multiplied_out
from ..algebra.trees import derivative
from ..language.system import t
from .geometry.slices import r, radial_scale
from .variation import Action, without


class _Least(Min):
    """A minimum that compares only numbers. Sympy can take minutes to compare two expressions."""

    def __new__(cls, *arguments: Expr, **_: bool) -> Expr:
        if all(argument.is_Number for argument in arguments):
            return Min(*arguments)
        return super().__new__(cls, *arguments, evaluate=False)


def _greatest(values: Iterable[Expr]) -> Expr:
    return -_Least(*(-value for value in values))


def _coupled_blocks(*matrices: Matrix) -> list[list[int]]:
    """Return the groups of fields that the matrices couple to each other."""
    size = matrices[0].rows
    pattern = Matrix(size, size, lambda i, j: int(any(M[i, j] != 0 for M in matrices)))
    return list(pattern.connected_components())


def _pivots(matrix: Matrix) -> list[Expr]:
    """Return the pivots of a symmetric matrix, which are all positive if it is definite."""
    pivots = []
    while matrix.rows:
        pivots.append(matrix[0, 0])
        matrix = matrix[1:, 1:] - matrix[1:, 0] * matrix[0, 1:] / matrix[0, 0]
    return pivots


def _ratios(matrix: Matrix, reference: Matrix) -> Iterator[Expr]:
    return (a / b for a, b in zip(_pivots(matrix), _pivots(reference), strict=True))


def _margin(A: Matrix, B: Matrix, C: Matrix) -> Expr:
    """Return a number that is positive if P(v) is negative definite for some v, and 1 for light.

    For one field it is the square of half the difference of the two speeds. For several, v is the
    mean speed of k sound cones, for each k in turn, and the other cones are taken to be light
    cones.
    """
    drift = A.LUsolve(B).trace()
    speeds = (drift / k for k in range(1, A.rows + 1))
    return _greatest(_Least(*_ratios(2 * B * v - A * v**2 - C, A)) for v in speeds)


def _fastest(A: Matrix, B: Matrix, C: Matrix) -> Expr:
    """Return the greatest |v| of one field, or an upper bound on that of several.

    The bound on the eigenvalues of −A⁻¹C is that of Wolkowicz and Styan (1980).
    """
    size, drift, stiffness = A.rows, A.LUsolve(B), A.LUsolve(-C)
    drift_squared, mean = Abs((drift * drift).trace(), evaluate=False), stiffness.trace() / size
    deviation = stiffness - mean * Matrix.eye(size)
    spread = Abs((deviation * deviation).trace() * (size - 1) / size, evaluate=False)
    largest = mean + (sqrt(spread) if size > 1 else 0)
    return sqrt(drift_squared) + sqrt(Abs(drift_squared + largest, evaluate=False))


def characteristics(action: Action, in_frame: Callable[[Expr], Expr]) -> dict[str, Expr]:
    """Return the diagnostics `hyperbolicity` and `characteristic_speed`.

    The result is empty if all speeds equal that of light. `in_frame` writes a derivative of L in
    the evolved variables, with unit lapse and no shift. `hyperbolicity` is 1 in weak fields, and is
    positive as long as the equations are hyperbolic.
    """
    vectors = [A.radial for A in action.vectors]
    scalars = [u for u in action.fields if u not in vectors]

    def hessian(fields: Sequence[Expr], first: Expr, second: Expr) -> Matrix:
        rows = [derivative(action.L, u.diff(first)) for u in fields]
        return Matrix([[derivative(row, u.diff(second)) for u in fields] for row in rows])

    def inertia_margins(A: Matrix) -> Iterator[Expr]:
        weak = A.applyfunc(lambda entry: without(entry, action.components))
        return _ratios(A.applyfunc(in_frame), weak.applyfunc(in_frame))

    margins, speeds = [], []
    A, B, C = (hessian(scalars, *pair) for pair in ((t, t), (t, r), (r, r)))
    B = (B + B.T).applyfunc(in_frame) * radial_scale / 2
    C = C.applyfunc(in_frame) * radial_scale**2
    for block in _coupled_blocks(A, B, C):
        inertia, b, c = (matrix.extract(block, block) for matrix in (A, B, C))
        a = inertia.applyfunc(in_frame)
        if any(multiplied_out(entry) != 0 and expand(entry) != 0 for entry in (*b, *(a + c))):
            margins += [*inertia_margins(inertia), _margin(a, b, c)]
            speeds.append(_fastest(a, b, c))
        else:
            speeds.append(S.One)
    # In spherical symmetry a vector has no waves of its own, but its equation can degenerate.
    if (inertia := hessian(vectors, t, t)).has(Derivative):
        margins += inertia_margins(inertia)
    if not margins:
        return {}
    return {
        "hyperbolicity": _Least(*margins),
        "characteristic_speed": _greatest([*speeds, *[S.One] * bool(vectors)]),
    }
