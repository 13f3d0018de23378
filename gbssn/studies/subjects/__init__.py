"""The things that a study can be made of: a spacetime, or a problem of the user's own."""
