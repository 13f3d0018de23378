"""Tensor calculus on a space whose spheres have any real dimension n.

The arrays keep two angles, θ and φ. By symmetry, a tensor's components along those are the same
for every n. Only a contraction changes, since each angle that it sums over stands for several.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy import einsum
from sympy import Add, Expr, Mul, S, expand

from ...language.tensors import Metric, Tensor, expanded


def power(base: Expr, exponent: Expr) -> Expr:
    """Return a power of a positive product, split up so that sympy can cancel equal factors."""
    terms = Add.make_args(expand(exponent))
    return Mul(*(factor**term for factor in Mul.make_args(S(base)) for term in terms))


@dataclass(frozen=True, eq=False)
class WarpedMetric(Metric):
    """A metric whose last two coordinates stand for a sphere of symmetry with n dimensions."""

    n: Expr

    @property
    def dimension(self) -> Expr:
        return len(self.coordinates) - 2 + self.n

    def _multiplicity(self, free: tuple[int, ...], summed: tuple[int, ...]) -> Expr:
        """Return how many terms of the true sum are equal to the one with these indices."""
        angles = set(range(len(self.coordinates))[-2:])
        first, last = len(angles & {*free}), len(angles & {*free, *summed})
        return Mul(*((self.n - k) / (2 - k) for k in range(first, last)))

    def contract(self, subscripts: str, *tensors: Tensor) -> Any:
        inputs, free = subscripts.split("->")
        summed = "".join(sorted(set(inputs) - {",", *free}))
        terms, values = einsum(f"{inputs}->{free}{summed}", *tensors), range(len(self.coordinates))
        result = np.empty(terms.shape[: len(free)], object)
        for index in product(values, repeat=len(free)):
            others = (k for k in product(values, repeat=len(summed)) if terms[index + k] != 0)
            result[index] = Add(*(self._multiplicity(index, k) * terms[index + k] for k in others))
        return result[()]

    @cached_property
    def ricci(self) -> Tensor:
        """The trace of the Riemann tensor, whose sectional curvatures do not depend on n."""
        G = self.christoffel
        half = einsum("lkij->kilj", self.partial(G)) + einsum("klm,mij->kilj", G, G)
        return expanded(self.contract("kikj->ij", half - half.swapaxes(2, 3)))

    def determinant_over(self, reference: Metric) -> Expr:
        areas = self.down[-2, -2] / reference.down[-2, -2]
        return super().determinant_over(reference) * power(areas, self.n - 2)

    def volume_over(self, reference: Metric) -> Expr:
        return power(self.determinant_over(reference), S.Half)
