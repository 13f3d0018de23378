"""Lapse and shift conditions. Every `Lapse` and `Shift` in this folder is registered."""
