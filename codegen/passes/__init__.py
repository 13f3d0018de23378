"""The compiler's stages, from a continuum system to difference equations and their Jacobian."""
