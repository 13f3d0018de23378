"""These modules define grids and meshes, with interpolation and quadrature on them."""
