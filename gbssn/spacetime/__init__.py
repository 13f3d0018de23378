"""One spacetime: its initial data, its evolution, and what becomes of it."""
