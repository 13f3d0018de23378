"""Finding, building and loading kernels."""
