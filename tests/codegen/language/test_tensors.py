import random

import numpy as np
import pytest
from gbssn.codegen import Metric, diagonal
from gbssn.codegen.language.tensors import tensor
from numpy import einsum
from sympy import Rational, sin, symbols

x, y, z = symbols("x y z", positive=True)
POINT = {x: Rational(2, 3), y: Rational(3, 5), z: Rational(5, 7)}


def at_point(T):
    return np.array([e.subs(POINT) for e in np.ravel(T)])


def random_metric(seed):
    rng = random.Random(seed)

    def term():
        return rng.randint(1, 4) * rng.choice([x, y, z, x * y, y * z, x * x])

    g = diagonal(7 + term(), term() * term(), term() * term())
    return Metric(g, (x, y, z)), tensor([term(), term() * term(), term()])


@pytest.mark.parametrize("seed", range(4))
def test_identities_hold_on_random_metrics(seed):
    g, vector = random_metric(seed)
    assert at_point(g.ricci).any()
    assert not at_point(g.nabla(g.down, "dd")).any()
    einstein = g.ricci - g.down * g.trace(g.ricci) / 2
    assert not at_point(einsum("ij,ijk->k", g.up, g.nabla(einstein, "dd"))).any()
    slope = g.nabla(g.down @ vector, "d")
    assert not at_point(g.lie(vector, g.down, "dd") - slope - slope.T).any()
    twice = g.nabla(g.nabla(vector, "u"), "du")
    assert not at_point(einsum("iji->j", twice) - einsum("jii->j", twice) - g.ricci @ vector).any()


def test_schwarzschild_in_ingoing_coordinates_is_a_vacuum():
    v, r, theta, phi = symbols("v r theta phi", positive=True)
    down = diagonal(2 / r - 1, 0, r**2, r**2 * sin(theta) ** 2)
    down[0, 1] = down[1, 0] = Rational(1)
    ricci = Metric(down, (v, r, theta, phi)).ricci
    assert all(abs(e.subs({r: 1.3, theta: 0.7})) < 1e-14 for e in ricci.ravel())


def test_a_sphere_has_its_curvature():
    sphere = Metric(diagonal(9, 9 * sin(x) ** 2), (x, y))
    assert sphere.trace(sphere.ricci).simplify() == Rational(2, 9)
