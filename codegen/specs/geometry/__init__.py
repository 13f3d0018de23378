"""Slices, their form under a symmetry, and the conditions at the origin and at infinity."""
