"""Solve several linear systems with one matrix, by the generalized conjugate residual method."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array


class ConjugateResiduals:
    """Each solve starts from the directions that the earlier ones found, and so needs fewer."""

    def __init__(self) -> None:
        self._directions: list[Array] = []
        self._images: list[Array] = []  # The directions' products with the matrix are orthonormal.

    def solve(
        self, product: Callable[[Array], Array], source: Array, allowed: float, most: int
    ) -> Array:
        """Return a solution whose largest residual is `allowed`, or that after `most` products."""
        found, residual = np.zeros_like(source), source.copy()
        for k in range(len(self._images) + most):
            if k == len(self._images):
                if not abs(residual).max() > allowed:
                    break
                self._add(residual.copy(), product(residual))
            share = np.vdot(self._images[k], residual)
            found += share * self._directions[k]
            residual -= share * self._images[k]
        return found

    def _add(self, direction: Array, image: Array) -> None:
        for earlier, its_image in zip(self._directions, self._images, strict=True):
            overlap = np.vdot(its_image, image)
            direction -= overlap * earlier
            image -= overlap * its_image
        length = np.linalg.norm(image / (size := abs(image).max())) * size
        self._directions.append(direction / length)
        self._images.append(image / length)
