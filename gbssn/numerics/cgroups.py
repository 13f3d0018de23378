"""The memory limits that Linux's control groups put on this process."""

import contextlib
from collections.abc import Iterator
from pathlib import Path


def _limit_files(root: Path) -> Iterator[Path]:
    """A batch job sits in a nested group, and any group above it may hold the limit."""
    try:
        lines = (root / "proc/self/cgroup").read_text(errors="surrogateescape").splitlines()
    except OSError:
        lines = ["0::/", "1:memory:/"]
    for line in lines:
        _, controllers, group = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            own = Path(group.lstrip("/"))
            for folder in (own, *own.parents):
                yield root / "sys/fs/cgroup" / controllers / folder / name


def group_limits(root: Path = Path("/")) -> list[int]:
    """In bytes."""
    limits = []
    for path in _limit_files(root):
        with contextlib.suppress(OSError, ValueError):  # no limit reads "max"
            limits.append(int(path.read_text()))
    return limits
