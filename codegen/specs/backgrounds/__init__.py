"""The spacetimes that the data may lie in. Each is a choice of `gravity.background`."""
