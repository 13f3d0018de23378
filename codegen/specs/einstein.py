"""The covariant residuals G^μ_ν − 8πT^μ_ν and □Ψ − V′Ψ, from the four-metric alone.

Nothing here knows of the BSSN variables or their equations, so these vanish only if the
derivation, the differencing and the solver are all right.
"""

from sympy import eye, pi

from ..boundaries import PARITY
from ..system import System, field
from ..tensors import tensor
from .geometry import alpha, beta, line_element, on_equator, r, radial, spherical
from .matter import Scalar, mass, quartic

a = field("radial_scale", r, parity="even", offset=1, positive=True)
b = field("angular_scale", r, parity="even", offset=1, positive=True)

COMPONENTS = {"t_t": (0, 0), "t_r": (0, 1), "r_t": (1, 0), "r_r": (1, 1), "th_th": (2, 2)}


def einstein_residuals(scalar: Scalar, *, order: int, parity: bool) -> System:
    """`order` is that of the evolution; these stencils are two orders higher."""
    g = line_element(alpha, radial(beta), spherical(a**2, b**2))
    T = scalar.stress_tensor(g, g.up, [g.partial(Psi) for Psi in scalar.components])
    residual = g.up @ (g.ricci - T * 8 * pi) - tensor(eye(4).tolist()) * g.trace(g.ricci) / 2
    measured = {f"einstein_{name}": residual[index] for name, index in COMPONENTS.items()}
    for Psi in scalar.components:
        measured[f"wave_{Psi.name}"] = g.laplacian(Psi) - scalar.force(Psi)
    return System(
        given=(alpha, beta, a, b, *scalar.components),
        parameters={mass: 0.0, quartic: 0.0},
        left=PARITY if parity else (),
        diagnostics={name: on_equator(e) for name, e in measured.items()},
        order=order + 2,
    )
