"""Compiler flags, shared by setup.py and the kernel cache."""

FLAGS = [
    "-O3",
    "-g0",
    "-fno-math-errno",  # lets sqrt vectorize
    "-fno-trapping-math",  # lets conditionals vectorize
    "-ffp-contract=off",  # no fused multiply-add: every instruction set rounds alike
]
