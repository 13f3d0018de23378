"""A kernel on a mesh of two or three dimensions."""
