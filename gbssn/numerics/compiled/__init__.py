"""The inner loops, in Cython and C."""
