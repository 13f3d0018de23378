"""How hard a run has strained its grid. It can be sound, and yet its numbers be the grid's."""

from typing import NamedTuple

from .reading import Reading

# Each goes with an error of a few percent in the largest curvature.
_WORST_SHARES = {"hamiltonian": 0.1, "momentum": 0.03}
_ROUGHEST = {2: 1.5e-3, 4: 5e-3, 6: 5e-3}  # by the order in space
_FLAT = 1e-5  # curvature, times the data's width squared, below which round-off rules a constraint


class Strain(NamedTuple):
    """The largest so far of each."""

    hamiltonian_terms: float = 0.0
    momentum_terms: float = 0.0
    hamiltonian: float = 0.0  # as a share of the largest size that its terms had had by then
    momentum: float = 0.0
    roughness: float = 0.0  # of the matter's fields, as a share of their size


def shares(strain: Strain, reading: Reading, width: float) -> Strain:
    """With the constraints of this slice alone.

    A violation stays when the matter has gone, so the terms that it is held against stay too.
    """
    violations, terms = reading.constraint_norms
    sizes = [max(*pair, _FLAT / width**2) for pair in zip(strain, terms, strict=False)]
    return Strain(*sizes, *(v / size for v, size in zip(violations, sizes, strict=True)))


def strained(strain: Strain, reading: Reading, width: float, roughness: float) -> Strain:
    return Strain(*map(max, strain, shares(strain, reading, width)._replace(roughness=roughness)))


def doubt(strain: Strain, order: int) -> str | None:
    """What shows that the numbers belong to the grid, if anything does."""
    for name, allowed in _WORST_SHARES.items():
        if (share := getattr(strain, name)) > allowed:
            return f"the {name} constraint was violated by {share:.0%} of its terms"
    if strain.roughness > _ROUGHEST[order]:
        return "the matter varied over only a few grid points"
    return None
