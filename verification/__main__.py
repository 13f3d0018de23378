"""`python -m verification [NAME...]`. The exit status is 1 if a check fails.

A check that has passed is kept. It is run again only if it is named, or if the product or the
check's own module has changed.
"""

import hashlib
import importlib
import inspect
import json
import os
import pkgutil
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # The work is spread over processes.

from . import common
from .common import STORE, Row

ROOT = Path(__file__).parent.parent
SOURCES = ("codegen", "gbssn", "examples")


def digest(paths: Iterable[Path]) -> str:
    texts = (p.read_bytes() for p in paths if p.suffix in (".py", ".pyx", ".pxi", ".pxd", ".h"))
    return hashlib.sha256(b"".join(texts)).hexdigest()


checks = {}
for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
    if module.name != "__main__":
        checks |= getattr(importlib.import_module(f".{module.name}", __package__), "CHECKS", {})

if unknown := set(sys.argv[1:]) - set(checks):
    sys.exit(f"no check {unknown.pop()}; there are {', '.join(checks)}")
stamp = STORE / "code.sha256"
product = digest(p for folder in SOURCES for p in sorted((ROOT / folder).rglob("*")))
if not stamp.exists() or stamp.read_text() != product:
    shutil.rmtree(STORE, ignore_errors=True)  # The stored searches are those of other code too.
    STORE.mkdir(parents=True)
    stamp.write_text(product)

print("| Check | Result | |\n|---|---|---|")
failures = 0
for name in sys.argv[1:] or checks:
    own = digest(Path(inspect.getfile(each)) for each in (checks[name], common))
    kept, rows = STORE / f"{name}-{own[:8]}.json", []
    is_kept = kept.exists() and not sys.argv[1:]
    for row in (Row(*each) for each in json.loads(kept.read_text())) if is_kept else checks[name]():
        rows.append(row._replace(passes=bool(row.passes)))
        print(f"| {row.check} | {row.found} | {'' if row.passes else 'FAILS'} |", flush=True)
    if all(row.passes for row in rows):
        kept.write_text(json.dumps(rows))
    else:
        failures += 1
        kept.unlink(missing_ok=True)
sys.exit(bool(failures))
