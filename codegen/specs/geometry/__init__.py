"""Slices, their symmetric form, and what holds at the origin and at infinity."""
