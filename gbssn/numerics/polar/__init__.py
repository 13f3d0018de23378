"""A kernel on a polar grid, which is spectral in the angle."""
