"""Compiler flags for setup.py and the kernel cache.

They come after the user's, and override them.
"""

import re
from pathlib import Path

PROBE = Path(__file__).absolute().with_name("arithmetic.h")
# Some compilers reorder sums by default, and link in code that flushes subnormal numbers to zero.
LINK_FLAGS = ["-O3", "-fno-fast-math", "-fno-unsafe-math-optimizations"]
FLAGS = [
    *LINK_FLAGS,
    "-g0",
    "-fno-math-errno",  # This lets sqrt vectorize.
    "-fno-trapping-math",  # This lets conditionals vectorize.
    "-ffp-contract=off",  # Without fused multiply-add, every instruction set rounds alike.
]
# After FLAGS, these halve the time to compile a long loop body, and hardly slow one on a line.
QUICKLY = ["-O1", "-ftree-vectorize"]
_UNSAFE = re.compile(
    # These flags give code that another node of a cluster may not be able to run.
    r"-m(arch|cpu|tune)=native.*|-xhost"
    r"|-O?fast|-f(fast-math|unsafe-math-optimizations|single-precision-constant)"
    r"|-f?fp-model=.*|-mfpmath=.*387.*|-mdaz-ftz|-mpc(32|64)",
    re.IGNORECASE,
)


def safe(command: list[str]) -> list[str]:
    """Return the command without flags that change the arithmetic or tie it to this processor."""
    return [word for word in command if not _UNSAFE.fullmatch(word)]
