"""`python docs/gather.py FOLDER`: the manual's pages, and one more for the public docstrings."""

import inspect
import shutil
import sys
from pathlib import Path

import gbssn.codegen.specs

import gbssn

_ROOT = Path(__file__).parent.parent


def interface() -> str:
    lines = ["# Python interface"]
    for package in (gbssn, gbssn.codegen, gbssn.codegen.specs):
        lines.append(f"## {package.__name__}")
        for name in package.__all__:
            value = getattr(package, name)
            is_defined = inspect.isclass(value) or inspect.isfunction(value)
            if is_defined and str(value.__module__).startswith("gbssn"):
                # The compiler's source lies beside the package, not within it.
                lines.append(f"::: {value.__module__.replace('gbssn.codegen', 'codegen')}.{name}")
    return "\n\n".join(lines) + "\n"


if __name__ == "__main__":
    shutil.rmtree(folder := Path(sys.argv[1]), ignore_errors=True)
    for name in ("docs", "examples"):
        shutil.copytree(_ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("README.md", "LICENSE", "CITATION.cff"):
        shutil.copy(_ROOT / name, folder)
    (folder / "docs/interface.md").write_text(interface(), encoding="utf-8")
