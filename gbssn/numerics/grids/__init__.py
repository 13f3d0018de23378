"""Grids and meshes, and interpolation and quadrature on them."""
