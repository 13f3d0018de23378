"""The evolution of a spacetime on one grid, and the rules that decide its outcome."""
