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
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()


class SafeBuild(build_ext):
    """Unsafe flags may come from the environment, or from Python's own build."""

    def build_extensions(self) -> None:
        for tool in ("compiler_so", "linker_so"):
            setattr(self.compiler, tool, flags["safe"](getattr(self.compiler, tool)))
        super().build_extensions()


extensions = [
    Extension(
        f"gbssn.{folder.name}.{source.stem}",
        [str(source)],
        include_dirs=["gbssn/numerics"],
        depends=[PROBE, "gbssn/kernels/flags.py", *HEADERS * (folder.name == "numerics")],
        extra_compile_args=[*flags["FLAGS"], "-include", PROBE],
        extra_link_args=flags["LINK_FLAGS"],
    )
    for folder in (Path("gbssn/numerics"), Path("generated"))
    for source in sorted(folder.glob("*.pyx"))
]

setup(
    ext_modules=cythonize(extensions, build_dir="build/cython", quiet=True),
    cmdclass={"build_ext": SafeBuild},
    options={"build_ext": {"parallel": CORES}},
)
