"""The steps of a spherical spacetime, and the rules for its outcome that need spheres."""
