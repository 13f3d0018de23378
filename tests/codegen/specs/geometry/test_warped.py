"""Spheres of any dimension, against tensor calculus with all of their angles written out."""

import numpy as np
import pytest
from gbssn.codegen.language.tensors import Metric, diagonal
from gbssn.codegen.specs.geometry.slices import SPACE, r, spherical
from gbssn.codegen.specs.geometry.warped import WarpedMetric
from sympy import Mul, S, sin, symbols


def written_out(radial, angular, n):
    angles = symbols(f"angle:{n}")
    entries = (r**2 * angular * Mul(*(sin(a) ** 2 for a in angles[:k])) for k in range(n))
    return diagonal(radial, *entries), (r, *angles)


@pytest.mark.parametrize("n", [1, 3, 4])
def test_contractions_are_those_of_the_whole_space(n):
    def measured(g, flat, T):
        slope = g.nabla(T, "dd")
        found = [
            *g.ricci.diagonal()[:2],
            g.trace(g.ricci),
            g.laplacian(r**3),
            g.square(slope),
            g.trace_free(T)[1, 1],
            g.contract("kl,klij->ij", g.up, g.nabla(slope, "ddd"))[1, 1],
            g.volume_over(flat),
        ]
        return [float(e.subs(dict.fromkeys(g.coordinates, 0.7))) for e in found]

    parts = (1 + r**2, 2 + r**3), (S.One, S.One), (r**4, 1 + r)
    g, flat, (T, _) = (
        Metric(*written_out(*parts[0], n)),
        Metric(*written_out(*parts[1], n)),
        written_out(*parts[2], n),
    )
    warped = (WarpedMetric(spherical(*each), SPACE, S(n)) for each in parts[:2])
    assert np.allclose(measured(*warped, spherical(*parts[2])), measured(g, flat, T), rtol=1e-12)
