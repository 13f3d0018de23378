"""Watch the constraint violation and the smoothness of a run, which show under-resolution."""

from collections.abc import Sequence
from typing import NamedTuple

from ..measure.reading import Reading
from ..state import ConstraintViolation, State

# Each of these limits goes with an error of a few percent in the largest curvature.
_WORST_SHARES = {"hamiltonian": 0.1, "momentum": 0.03}
_ROUGHEST = {2: 1.5e-3, 4: 5e-3, 6: 5e-3}  # The limit depends on the order in space.
# Below this curvature, times the data's width squared, a constraint is dominated by round-off.
_FLAT = 1e-5
# On a static slice the momentum constraint's terms are truncation errors themselves. So they count
# as at least this share of the Hamiltonian constraint's.
_STATIC = 0.01


class Look(NamedTuple):
    """The part of a `Reading` that is watched here."""

    constraint_norms: tuple[Sequence[float], Sequence[float]]
    matter_roughness: Sequence[float]
    field_size: float


def field_size(state: State, reading: Reading | Look) -> float:
    """Return the largest size that the matter's fields have had."""
    return max(state.memory.largest_field, reading.field_size, 1e-30)


def violation_on_slice(state: State, reading: Reading | Look, width: float) -> ConstraintViolation:
    """Return the constraint violation of this slice alone, as shares of the constraints' terms.

    A violation stays when the matter has gone, so the terms count at their largest so far. After a
    horizon has formed they count as they are, since those of its birth would hide all that comes
    later.
    """
    violations, terms = reading.constraint_norms
    earlier = (
        state.memory.violation if state.memory.horizon_time > state.time else ConstraintViolation()
    )
    sizes = [max(*pair, _FLAT / width**2) for pair in zip(earlier, terms, strict=False)]
    sizes[1] = max(sizes[1], _STATIC * sizes[0])
    return ConstraintViolation(
        *sizes, *(v / size for v, size in zip(violations, sizes, strict=True))
    )


def worst_violation(state: State, reading: Reading | Look, width: float) -> ConstraintViolation:
    roughness = max(reading.matter_roughness, default=0.0) / field_size(state, reading)
    now = violation_on_slice(state, reading, width)._replace(roughness=roughness)
    return ConstraintViolation(*map(max, state.memory.violation, now))


def sign_of_under_resolution(violation: ConstraintViolation, order: int) -> str | None:
    """Return the sign that shows a run to be under-resolved, or None if there is none."""
    for name, allowed in _WORST_SHARES.items():
        if (share := getattr(violation, name)) > allowed:
            return f"the {name} constraint was violated by {share:.0%} of its terms"
    if violation.roughness > _ROUGHEST[order]:
        return "the matter varied over only a few grid points"
    return None
