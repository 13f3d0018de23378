"""Reject a problem that cannot fit in memory, before the operating system kills the process."""

import os
import resource

from ..errors import InputError
from .cgroups import group_limits
from .kernel import Kernel


def memory_limit() -> int:
    """Return the smallest of the physical memory and the limits of a batch system or container."""
    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    limits += group_limits()
    return min(limit for limit in limits if limit > 0)


def require_memory(kernel: Kernel, points: int) -> None:
    fields = len(kernel.fields)
    factors = (2 * kernel.reach + 1) * fields * (fields + 3)
    # The Jacobian has about a quarter as many entries as its factors.
    needed = 8 * points * (1.25 * factors + 20 * fields + 4 * len(kernel.diagnostics))
    require_bytes(points - 1, needed)


def require_box_memory(kernel: Kernel, points: int, arrays: int | None) -> None:
    """Check the memory for `arrays` copies of the unknowns, or if None for Newton's method."""
    fields = len(kernel.fields)
    stencil = 1 + 2 * sum(axis.halo for axis in kernel.axes)
    numbers = fields * (arrays or 90 + 8 * stencil) + len(kernel.inputs) - fields
    require_bytes(points, 8 * points * numbers)


def require_snapshot_memory(count: float) -> None:
    """Check the memory for `count` snapshots. Each takes some, even if its values are on disk."""
    if (needed := 1000 * count) > memory_limit():
        raise InputError(
            f"{count:,} snapshots need about {needed / 1e9:.2g} GB of memory, and there are "
            f"{memory_limit() / 1e9:.2g} GB: ask for fewer snapshots"
        )


def require_bytes(points: int, needed: float) -> None:
    if needed > (limit := memory_limit()):
        raise InputError(
            f"{points:,} grid points need about {needed / 1e9:.2g} GB of memory, "
            f"and there are {limit / 1e9:.2g} GB"
        )
