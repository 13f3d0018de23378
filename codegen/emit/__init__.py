"""Printing difference equations as a Cython module."""
