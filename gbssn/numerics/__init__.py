"""Grids, solvers and integrators for any kernel. Nothing here knows of relativity."""
