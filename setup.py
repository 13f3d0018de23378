"""List the packages, and compile the kernels and the solver. The rest is in pyproject.toml."""

import os
import runpy
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

flags = runpy.run_path("gbssn/kernels/flags.py")
PROBE = "gbssn/kernels/arithmetic.h"
LOOPS = Path("gbssn/numerics/compiled")
HEADERS = sorted(map(str, LOOPS.glob("*.h")))
# Cython's code for memoryviews takes longer to compile than most of ours, so there is one copy.
SHARED = "gbssn.numerics.compiled._cython"
OPTIONS = {"build_dir": "build/cython", "quiet": True}
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()


class SafeBuild(build_ext):
    """Unsafe flags may come from the environment, or from Python's own build."""

    def build_extensions(self) -> None:
        for tool in ("compiler_so", "linker_so"):
            setattr(self.compiler, tool, flags["safe"](getattr(self.compiler, tool)))
        self.parallel = self.parallel or CORES  # an editable install drops the options of setup()
        super().build_extensions()


def extension(name: str, source: str, optimizing: list[str], headers: list[str]) -> Extension:
    return Extension(
        name,
        [source],
        include_dirs=[str(LOOPS)],
        depends=[PROBE, "gbssn/kernels/flags.py", *headers],
        extra_compile_args=[*flags["FLAGS"], *optimizing, "-include", PROBE],
        extra_link_args=flags["LINK_FLAGS"],
    )


def of_folder(folder: Path, package: str, *how: list[str]) -> list[Extension]:
    return [extension(f"{package}.{s.stem}", str(s), *how) for s in sorted(folder.glob("*.pyx"))]


def extensions() -> list[Extension]:
    """Return the inner loops and the kernels. -O3 would make them no faster, and slow to build."""
    loops = of_folder(LOOPS, "gbssn.numerics.compiled", ["-O2", "-ftree-vectorize"], HEADERS)
    numerics = cythonize(
        [*loops, extension(SHARED, "_cython.c", flags["QUICKLY"], [])],
        shared_utility_qualified_name=SHARED,
        compiler_directives={"binding": False, "auto_pickle": False},
        **OPTIONS,
    )
    kernels = of_folder(Path("generated"), "gbssn.generated", flags["QUICKLY"], [])
    return [*numerics, *cythonize(kernels, **OPTIONS)]


FOLDERS = find_packages(include=["gbssn*", "codegen*", "generated"])
setup(
    packages=[name if name.startswith("gbssn") else f"gbssn.{name}" for name in FOLDERS],
    # The Makefile compiles them in another process, while pip installs the dependencies.
    ext_modules=[] if os.environ.get("GBSSN_COMPILED_APART") else extensions(),
    cmdclass={"build_ext": SafeBuild},
)
