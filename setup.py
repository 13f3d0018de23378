"""Compile the emitted kernels and the solver. Everything else is in pyproject.toml."""

import os
import runpy
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

FLAGS = runpy.run_path("gbssn/kernels/flags.py")["FLAGS"]
HEADERS = sorted(map(str, Path("gbssn/numerics").glob("*.h")))

extensions = [
    Extension(
        f"gbssn.{folder.name}.{source.stem}",
        [str(source)],
        include_dirs=["gbssn/numerics"],
        depends=HEADERS if folder.name == "numerics" else [],
        extra_compile_args=FLAGS,
    )
    for folder in (Path("gbssn/numerics"), Path("generated"))
    for source in sorted(folder.glob("*.pyx"))
]

setup(
    ext_modules=cythonize(extensions, build_dir="build/cython", quiet=True),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
