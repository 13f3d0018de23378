"""A kernel on a grid of one dimension."""
