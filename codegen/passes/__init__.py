"""These passes turn a continuum system into difference equations and their Jacobian."""
