"""What a run measures on its slices, and records."""
