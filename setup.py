"""Compile the emitted kernels and the solver. Everything else is in pyproject.toml."""

import os
import runpy
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

flags = runpy.run_path("gbssn/kernels/flags.py")
PROBE = "gbssn/kernels/arithmetic.h"
HEADERS = sorted(map(str, Path("gbssn/numerics").glob("*.h")))
# Cython's code for memoryviews takes longer to compile than most of ours, so there is one copy.
SHARED = "gbssn.numerics._cython"
OPTIONS = {"build_dir": "build/cython", "quiet": True}
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()


class SafeBuild(build_ext):
    """Unsafe flags may come from the environment, or from Python's own build."""

    def build_extensions(self) -> None:
        for tool in ("compiler_so", "linker_so"):
            setattr(self.compiler, tool, flags["safe"](getattr(self.compiler, tool)))
        self.parallel = self.parallel or CORES  # an editable install drops the options of setup()
        super().build_extensions()


def extension(name: str, source: str, headers: list[str]) -> Extension:
    return Extension(
        name,
        [source],
        include_dirs=["gbssn/numerics"],
        depends=[PROBE, "gbssn/kernels/flags.py", *headers],
        extra_compile_args=[*flags["FLAGS"], "-include", PROBE],
        extra_link_args=flags["LINK_FLAGS"],
    )


def of_folder(folder: Path, headers: list[str]) -> list[Extension]:
    sources = sorted(folder.glob("*.pyx"))
    return [extension(f"gbssn.{folder.name}.{s.stem}", str(s), headers) for s in sources]


numerics = cythonize(
    [*of_folder(Path("gbssn/numerics"), HEADERS), extension(SHARED, "_cython.c", [])],
    shared_utility_qualified_name=SHARED,
    compiler_directives={"binding": False, "auto_pickle": False},
    **OPTIONS,
)
setup(
    ext_modules=numerics + cythonize(of_folder(Path("generated"), []), **OPTIONS),
    cmdclass={"build_ext": SafeBuild},
)
