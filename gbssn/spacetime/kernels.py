"""Which kernel a set of parameters calls for."""

from typing import Any

from ..io import formula
from ..kernels.loading import described_kernel
from ..numerics.kernel import Kernel
from ..parameters.model import Parameters


def _common(p: Parameters) -> dict[str, Any]:
    potential: Any = "polynomial" if p.matter.has_potential else "none"
    if p.matter.potential:
        potential = ("+", 0.0, formula.parse(p.matter.potential, ("s",)))
    return {
        "is_complex": p.matter.field == "complex",
        "potential": potential,
        "order": p.scheme.order,
        "parity": p.grid.map == "log",
    }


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
    }
    return described_kernel(description | _common(p), p.scheme.integrator == "gauss-seidel")


def auxiliary_kernel(p: Parameters, spec: str, **options: Any) -> Kernel:
    """A kernel for the same matter and grid that does not depend on the gauge."""
    return described_kernel({"spec": spec, **options, **_common(p)})


def matter_parameters(p: Parameters) -> dict[str, float]:
    return {"mass": p.matter.mass, "quartic": p.matter.quartic}
