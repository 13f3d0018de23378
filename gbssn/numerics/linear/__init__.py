"""These modules solve linear systems and eigenvalue problems."""
