"""`python -m verification [NAME...]`. The exit status is 1 if a check fails."""

import importlib
import os
import pkgutil
import sys
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the work is spread over processes

checks = {}
for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
    if module.name != "__main__":
        checks |= getattr(importlib.import_module(f".{module.name}", __package__), "CHECKS", {})

if unknown := set(sys.argv[1:]) - set(checks):
    sys.exit(f"no check {unknown.pop()}; there are {', '.join(checks)}")
print("| Check | Result | |\n|---|---|---|")
failures = 0
for name in sys.argv[1:] or checks:
    for row in checks[name]():
        failures += not row.passes
        print(f"| {row.check} | {row.found} | {'' if row.passes else 'FAILS'} |", flush=True)
sys.exit(bool(failures))
