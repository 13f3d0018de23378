"""Start or continue the evolution that suits the symmetry of a job."""

import importlib

from ..io.store.packing import unpacked
from ..io.store.result import Result
from ..parameters.model import Parameters
from .data.initial import require_attraction
from .rules.deadlines import MinimumRunTime
from .rules.spacetime import Spacetime
from .state import Scales, State

_MODULES = {"spherical": ".spherical.spacetime", "axial": ".axial.run"}


def rules_of(p: Parameters) -> type[Spacetime]:
    """Return the rules of the job's universe, or else those of its symmetry."""
    name = ".cosmology.spacetime" if p.is_expanding else _MODULES[p.grid.symmetry]
    module = importlib.import_module(name, __package__)
    rules: type[Spacetime] = module.RULES
    return rules


def begin(p: Parameters, minimum_run: MinimumRunTime | None = None) -> tuple[Spacetime, State]:
    """Solve for the initial data, and return the rules of the evolution and its first slice."""
    data = rules_of(p).initial_data(p)
    spacetime = rules_of(p)(p, data.scales, minimum_run)
    state = spacetime.first_state(data.fields)
    if p.symmetry.has_angles and "ricci_coupling" in spacetime.kernel.diagnostics:
        require_attraction(p, spacetime.read(state).least("ricci_coupling"))
    return spacetime, state


def resume(p: Parameters, run: Result) -> tuple[Spacetime, State]:
    """Return the rules of a stored run's evolution, and its last slice."""
    state = unpacked(State, run.notes["state"] | {"u": run.state_arrays["state"]})
    return rules_of(p)(p, unpacked(Scales, run.notes["scales"])), state
