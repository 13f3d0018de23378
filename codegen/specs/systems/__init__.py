"""The systems of equations that the runtime solves and measures, for any model."""
