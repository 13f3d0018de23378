"""The formulation against an exact solution, in three and in four dimensions of space."""

import numpy as np
import pytest
from gbssn.codegen.language.tensors import Metric, diagonal, tensor
from gbssn.codegen.specs.dynamics import Sources
from gbssn.codegen.specs.formulations import bssn, constraints
from gbssn.codegen.specs.geometry import slices
from sympy import Rational, exp, log, pi, sqrt, symbols, sympify

t, x, *OTHERS = symbols("t x y z w", positive=True)


def cartesian(n):
    symmetry = slices.Symmetry()
    symmetry.dimension, symmetry.flat = (
        sympify(n),
        Metric(diagonal(*[1] * n), (x, *OTHERS[: n - 1])),
    )
    symmetry.tensor_parts = lambda T: (T[0, 0], T[1, 1])
    return symmetry


def expanding_universe(n):
    """The metric −dT² + T² dX⃗², on slices that are curved and have a shift."""
    T, X = 2 + t + x**2 / 5, x + t * x**2 / 3
    radial = (T * X.diff(x)) ** 2 - T.diff(x) ** 2
    shift = tensor([(T**2 * X.diff(x) * X.diff(t) - T.diff(x)) / radial, *[0] * (n - 1)])
    lapse = sqrt(1 - (T * X.diff(t)) ** 2 + radial * shift[0] ** 2)
    symmetry, metric = cartesian(n), diagonal(radial, *[T**2] * (n - 1))
    flat, phi = symmetry.flat, (log(radial) + 2 * (n - 1) * log(T)) / (4 * n)
    change = np.vectorize(lambda entry: sympify(entry).diff(t))(metric)
    extrinsic = (flat.lie(shift, metric, "dd") - change) / (2 * lapse)
    K = sum(extrinsic[i, i] / metric[i, i] for i in range(n))
    conformal = Metric(metric * exp(-4 * phi), flat.coordinates)
    Lambda = tensor([-conformal.up[0, 0].diff(x), *[0] * (n - 1)])
    A = (extrinsic - metric * K / n) * exp(-4 * phi)
    g = slices.Slice(phi, conformal, K, A, Lambda, lapse, shift, symmetry)

    # Friedmann's equations give the perfect fluid, which is at rest in T and X.
    density, pressure = ((n - 1) * k / (16 * pi * T**2) for k in (n, 2 - n))
    boost, velocity = (1 - shift[0] * T.diff(x)) / lapse, -flat.partial(T)
    inertia = density + pressure
    stress = np.outer(velocity, velocity) * inertia + metric * pressure
    trace = sum(stress[i, i] / metric[i, i] for i in range(n))
    return g, Sources(inertia * boost**2 - pressure, velocity * inertia * boost, stress, trace)


def value(expression):
    return float(expression.xreplace({t: Rational(1, 4), x: Rational(3, 5)}))


@pytest.mark.parametrize("n", [3, 4])
def test_an_exact_solution_obeys_the_evolution_and_the_constraints(n, monkeypatch):
    monkeypatch.setattr("gbssn.codegen.language.tensors.expanded", lambda T: T)  # It is slow here.
    g, matter = expanding_universe(n)
    fields = {
        slices.phi: g.phi,
        slices.gamma_rr: g.conformal.down[0, 0],
        slices.gamma_thth: g.conformal.down[1, 1],
        slices.K: g.K,
        slices.A_rr: g.A[0, 0],
        slices.A_thth: g.A[1, 1],
        slices.Lambda: g.Lambda[0],
    }
    for u, rate in bssn.evolution(g, matter, 1).items():
        assert value(rate) == pytest.approx(value(fields[u].diff(t)), rel=1e-10), u
    assert value(constraints.hamiltonian(g, matter)) == pytest.approx(0, abs=1e-11)
    assert value(constraints.momentum(g, matter)) == pytest.approx(0, abs=1e-11)
