"""Showing a system to people: as LaTeX, and with its stencils explained."""
