"""These modules read users' tables and formulas, and format numbers and text."""
