"""Linear solvers and eigenvalue problems."""
