"""Running a user's own equations, on the same kernels and integrators as a spacetime."""
