import subprocess

import numpy as np
import pytest
from gbssn.codegen import System, field
from sympy import Symbol, exp

import gbssn
from gbssn.kernels import cache
from gbssn.kernels.arithmetic import require_exact_arithmetic
from gbssn.kernels.flags import PROBE


def test_fast_math_is_cancelled(monkeypatch):
    monkeypatch.setenv("CFLAGS", "-Ofast -march=native -fassociative-math -freciprocal-math")
    u = field("u", x := Symbol("x"))
    system = System(evolution={u: -u}, diagnostics={"growth": exp(u)})
    result = gbssn.solve(system, gbssn.Interval(-3, 3, 32), {u: x})
    np.testing.assert_allclose(result["growth"], np.exp(result["u"]), rtol=1e-15)
    assert np.float64(1e-308) / 10 > 0  # loading it has not made this process flush subnormals


@pytest.mark.parametrize(
    ("flag", "fault"),
    [
        ("-ffast-math", "sums are reordered"),
        ("-freciprocal-math", "divisions are replaced"),
        ("-ffinite-math-only", "NaN is assumed"),
    ],
)
def test_wrong_arithmetic_is_refused_on_loading(tmp_path, flag, fault):
    # Linked apart, or the library would change the arithmetic of this process.
    subprocess.run(["cc", "-O2", "-fPIC", flag, "-x", "c", "-c", PROBE, "-o", "p.o"], check=True)
    subprocess.run(["cc", "-shared", "p.o", "-o", "p.so"], check=True)
    with pytest.raises(gbssn.InputError, match=f"would give wrong numbers: {fault}"):
        require_exact_arithmetic(str(tmp_path / "p.so"))


def test_the_key_holds_sympy_and_nothing_of_this_processor(monkeypatch):
    def key():
        return cache._library("never built")

    monkeypatch.delenv("CFLAGS", raising=False)
    plain = key()
    monkeypatch.setenv("CFLAGS", "-march=native")
    assert key() == plain
    assert "-march=native" not in cache._compiler()
    monkeypatch.setattr(cache, "installed_version", lambda name: f"another {name}")
    assert key() != plain
