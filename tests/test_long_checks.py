"""The benchmarks and the checks of `make verify` are too slow to run here, but must import."""

import importlib
import pkgutil

import pytest


@pytest.mark.parametrize("package", ["benchmarks", "verification"])
def test_every_module_imports(package, root, monkeypatch):
    monkeypatch.syspath_prepend(root)
    names = {module.name for module in pkgutil.iter_modules([str(root / package)])} - {"__main__"}
    assert names
    for name in sorted(names):
        importlib.import_module(f"{package}.{name}")
