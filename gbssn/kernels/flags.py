"""Compiler flags, shared by setup.py and the kernel cache. They follow the user's, and so win."""

import re
from pathlib import Path

PROBE = Path(__file__).absolute().with_name("arithmetic.h")
# Some compilers reorder sums by default, and at the link they make the process flush subnormals.
LINK_FLAGS = ["-O3", "-fno-fast-math", "-fno-unsafe-math-optimizations"]
FLAGS = [
    *LINK_FLAGS,
    "-g0",
    "-fno-math-errno",  # lets sqrt vectorize
    "-fno-trapping-math",  # lets conditionals vectorize
    "-ffp-contract=off",  # no fused multiply-add: every instruction set rounds alike
]
_UNSAFE = re.compile(
    r"-m(arch|cpu|tune)=native.*|-xhost"  # code that the next node may not be able to run
    r"|-O?fast|-f(fast-math|unsafe-math-optimizations|single-precision-constant)"
    r"|-f?fp-model=.*|-mfpmath=.*387.*|-mdaz-ftz|-mpc(32|64)",
    re.IGNORECASE,
)


def safe(command: list[str]) -> list[str]:
    """Return the command without flags that change the arithmetic or tie it to this processor."""
    return [word for word in command if not _UNSAFE.fullmatch(word)]
