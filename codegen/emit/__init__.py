"""These modules print difference equations as a Cython module."""
