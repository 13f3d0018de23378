"""The jobs `evolve`, `initial` and `equations`, with the resolutions that give their errors."""
