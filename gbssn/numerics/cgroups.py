"""Read the memory limits that Linux control groups put on this process."""

import contextlib
from collections.abc import Iterator
from pathlib import Path


def _limit_files(root: Path) -> Iterator[Path]:
    """Yield the limit files of this process's group and of all its ancestors.

    A batch job runs in a nested group, and any group above it may set the limit.
    """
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
    """Return every memory limit that applies to this process, in bytes."""
    limits = []
    for path in _limit_files(root):
        with contextlib.suppress(OSError, ValueError):  # a group without a limit has the text "max"
            limits.append(int(path.read_text()))
    return limits
