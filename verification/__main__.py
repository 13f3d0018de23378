"""`python -m verification [NAME...]`. The exit status is 1 if a check fails."""

import os
import sys

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the work is spread over processes

from . import models

CHECKS = {
    "scalar": models.scalar,
    "yang-mills": models.yang_mills,
    "sigma": models.sigma,
    "echoes": models.echoes,
}

if unknown := set(sys.argv[1:]) - set(CHECKS):
    sys.exit(f"no check {unknown.pop()}; there are {', '.join(CHECKS)}")
print("| Check | Result | |\n|---|---|---|")
failures = 0
for name in sys.argv[1:] or CHECKS:
    for row in CHECKS[name]():
        failures += not row.passes
        print(f"| {row.check} | {row.found} | {'' if row.passes else 'FAILS'} |", flush=True)
sys.exit(bool(failures))
