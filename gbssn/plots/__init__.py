"""The figures and movies of stored results."""
