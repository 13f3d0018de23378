"""The data, the measurements and the steps of a spacetime with only an axis of symmetry."""
