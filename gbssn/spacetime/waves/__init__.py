"""Radiation: the wave zone, detectors at fixed radii, and null infinity."""
