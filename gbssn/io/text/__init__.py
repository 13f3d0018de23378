"""Tables and formulas that users write, and numbers and text for them to read."""
