"""A curvature fluctuation in an expanding universe, and the primordial black hole that it forms."""
