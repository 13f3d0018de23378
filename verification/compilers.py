"""GCC and Clang, with and without flags that would change the arithmetic, give the same digits."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import gbssn

from .common import Row, Rows

ROOT = Path(__file__).parent.parent
COMPILERS = ("gcc", "clang")
FLAGS = ("", "-Ofast", "-march=native", "-Ofast -march=native -ffast-math -ffp-contract=fast")
_RUN = "-m gbssn evolve --preset deep --quiet --force -o"
_NEEDED = ("deep_initial.pyx", "deep_zero_shift.pyx")
# The second takes its initial data from a kernel of the cache.
_CASES = {
    "shipped.h5": "--set initial.centre=0 --set initial.amplitude=0.4",
    "cached.h5": "--set initial.direction=ingoing --set time.end=0.5",
}


def _digits(folder: Path, environment: dict[str, str]) -> str:
    """A digest of every array of both runs, and the first one's horizon mass."""
    digest = hashlib.sha256()
    for name, more in _CASES.items():
        command = [sys.executable, *_RUN.split(), name, *more.split()]
        subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
        run = gbssn.load(folder / name)
        for values in map(run.__getitem__, run.keys()):
            digest.update(repr(values.tolist()).encode())  # a NaN's sign is no digit
    mass = gbssn.load(folder / "shipped.h5").horizon_mass
    return f"horizon mass {mass!r}, digest {digest.hexdigest()[:12]}"


def _build(scratch: Path, environment: dict[str, str]) -> None:
    """By setup.py, in a copy of the checkout with only the kernels that the runs need."""
    source = scratch / "source"
    for name in ("gbssn", "codegen", "generated"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("*.so"))
    for name in ("setup.py", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    for kernel in (source / "generated").glob("*.pyx"):
        if kernel.name not in _NEEDED:
            kernel.unlink()
    command = [sys.executable, "setup.py", "build", "--build-lib", str(scratch / "built")]
    subprocess.run(command, cwd=source, env=environment, check=True, stdout=subprocess.DEVNULL)


def compilers() -> Rows:
    """The solver takes minutes to compile, so each compiler builds it once, with every flag."""
    with tempfile.TemporaryDirectory() as scratch:
        installed = _digits(Path(scratch), dict(os.environ))
    for compiler in COMPILERS:
        if not shutil.which(compiler):
            yield Row(compiler, "it is not installed", False)
            continue
        with tempfile.TemporaryDirectory() as scratch:
            tools = os.environ | {"CC": compiler, "GBSSN_CACHE": f"{scratch}/cache"}
            _build(Path(scratch), tools | {"CFLAGS": FLAGS[-1]})
            for flags in FLAGS:  # Python looks for gbssn in the current folder first
                found = _digits(Path(scratch, "built"), tools | {"CFLAGS": flags})
                yield Row(f"{compiler} {flags}".strip(), found, found == installed)


CHECKS = {"compilers": compilers}
