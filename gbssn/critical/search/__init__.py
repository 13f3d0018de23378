"""Finding the threshold: the phases of a search, and what it knows so far."""
