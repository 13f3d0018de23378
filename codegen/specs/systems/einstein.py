"""The covariant residuals, G^μ_ν − 8πT^μ_ν and the matter's own, from the four-metric alone.

They use neither the BSSN variables nor their equations. So they converge to zero only if the
derivation, the finite differences and the solver are all correct.
"""

from sympy import eye, pi

from ...language.boundaries import PARITY
from ...language.system import System
from ...language.tensors import tensor
from ..dynamics import Dynamics
from ..geometry.origin import regular
from ..geometry.slices import GENERIC, alpha, angular_scale, beta, radial_scale

COMPONENTS = {"t_t": (0, 0), "t_r": (0, 1), "r_t": (1, 0), "r_r": (1, 1), "th_th": (2, 2)}


def einstein_residuals(matter: Dynamics, *, order: int, parity: bool) -> System:
    """Return the residuals' system, with stencils two orders above the evolution's `order`."""
    g, T = GENERIC.four_metric, matter.covariant_stress()
    residual = g.up @ (g.ricci - T * 8 * pi) - tensor(eye(4).tolist()) * g.trace(g.ricci) / 2
    measured = {f"einstein_{name}": residual[index] for name, index in COMPONENTS.items()}
    potentials = [A.potential for A in matter.gauss(GENERIC)]
    fluids = [u for each in matter.fluids for u in (*each.law.primitives, each.own("pressure"))]
    return System(
        given=(alpha, beta, radial_scale, angular_scale, *matter.fields, *potentials, *fluids),
        parameters=matter.parameters,
        left=PARITY if parity else (),
        diagnostics={n: regular(e) for n, e in (measured | matter.covariant_residuals()).items()},
        order=order + 2,
    )
