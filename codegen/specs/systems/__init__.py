"""What the runtime solves and measures, for any model."""
