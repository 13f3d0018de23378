"""Where a spacetime with only an axis of symmetry differs from a spherical one."""
