"""The covariant residuals, G^μ_ν − 8πT^μ_ν and the matter's own, from the four-metric alone.

They use neither the BSSN variables nor their equations. So they converge to zero only if the
derivation, the finite differences and the solver are all correct. For a Lagrangian with F(φ)R they
are the equations of the Jordan frame, which also checks the change to the Einstein frame.
"""

from sympy import Expr, pi

from ...algebra.trees import replaced
from ...language.bias import differentiated
from ...language.boundaries import PARITY
from ...language.system import System
from ...language.tensors import diagonal
from ..dynamics import Dynamics
from ..geometry.origin import regular
from ..geometry.slices import alpha, angular_scale, beta, radial_scale

COMPONENTS = {"t_t": (0, 0), "t_r": (0, 1), "r_t": (1, 0), "r_r": (1, 1), "th_th": (2, 2)}


def einstein_residuals(matter: Dynamics, *, order: int, parity: bool) -> System:
    """Return the residuals' system, with stencils two orders above the evolution's `order`."""
    g, T, F = matter.generic.four_metric, matter.covariant_stress(), matter.coupling
    residual = g.up @ (g.ricci * F - g.hessian(F) - T * 8 * pi)
    residual += diagonal(1, 1, 1, 1) * (g.laplacian(F) - F * g.trace(g.ricci) / 2)
    measured = {f"einstein_{name}": residual[index] for name, index in COMPONENTS.items()}
    potentials = [A.potential for A in matter.gauss(matter.generic)]
    fluids = [u for each in matter.fluids for u in (*each.law.primitives, each.own("pressure"))]
    A = F ** (-1 / (g.dimension - 2))
    jordan = {u: A * u for u in (alpha, radial_scale, angular_scale)} | {
        u: u / A for u in potentials
    }

    def in_stored_fields(expression: Expr) -> Expr:
        expression = regular(expression)
        return expression if F == 1 else differentiated(replaced(expression, jordan))

    measured |= matter.covariant_residuals()
    return System(
        given=(alpha, beta, radial_scale, angular_scale, *matter.fields, *potentials, *fluids),
        parameters=matter.parameters,
        left=PARITY if parity else (),
        diagnostics={name: in_stored_fields(e) for name, e in measured.items()},
        order=order + 2,
    )
