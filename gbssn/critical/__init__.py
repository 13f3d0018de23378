"""The threshold of collapse: finding it, following it, and measuring it."""
