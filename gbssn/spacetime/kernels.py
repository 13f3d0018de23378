"""Which kernel a set of parameters calls for."""

from typing import Any

from ..errors import InputError
from ..io import formula
from ..kernels.loading import described_kernel
from ..numerics.kernel import Kernel
from ..parameters.model import Parameters


def _matter(p: Parameters) -> dict[str, Any]:
    potential: Any = "polynomial" if p.matter.has_potential else "none"
    if p.matter.potential:
        potential = ("+", 0.0, formula.parse(p.matter.potential, ("s",)))
    return {"is_complex": p.matter.field == "complex", "potential": potential}


def _common(p: Parameters) -> dict[str, Any]:
    return _matter(p) | {"order": p.scheme.order, "parity": p.grid.map == "log"}


def evolution_kernel(p: Parameters) -> Kernel:
    shifted = p.gauge.shift != "zero"
    description = {
        "spec": "collapse",
        "lapse": p.gauge.lapse,
        "shift": p.gauge.shift,
        # Without a shift these two change nothing, so they need no kernel of their own.
        "advective": p.gauge.advective and shifted,
        "sigma": p.scheme.sigma if shifted else 1,
        "eliminated": p.scheme.constraints == "eliminated",
        "densitised": not p.time.past_horizon,
    }
    return described_kernel(description | _common(p), p.scheme.integrator == "gauss-seidel")


def initial_kernel(p: Parameters) -> Kernel:
    moving = p.initial.direction == "ingoing" and p.initial.profile != "boson-star"
    options = {
        "moving": moving or (p.table is not None and len(p.table.columns) > 2),
        "puncture": p.initial.profile == "schwarzschild",
    }
    return described_kernel({"spec": "initial", **options, **_common(p)})


def star_kernel(p: Parameters) -> Kernel:
    return described_kernel({"spec": "star", "order": 4, **_matter(p)})


def einstein_kernel(p: Parameters) -> Kernel:
    return described_kernel({"spec": "einstein", **_common(p)})


def kernel_parameters(p: Parameters) -> dict[str, float]:
    """Values for the symbols in the specs; each kernel takes those that it has."""
    return {
        "mass": p.matter.mass,
        "quartic": p.matter.quartic,
        "dissipation": p.scheme.dissipation,
        "mu": p.gauge.mu,
        "kappa": p.gauge.kappa,
    }


class KernelMismatchError(InputError):
    """Stops a whole job, where other errors would fail only one of its runs."""


def require_kernel(p: Parameters, expected: str) -> None:
    """On a worker: refuse to compute with other equations than the client's."""
    if (found := evolution_kernel(p).hash) != expected:
        raise KernelMismatchError(
            f"a worker has the kernel {found} where the client has {expected}: "
            "install the same gbssn and sympy on every machine"
        )
