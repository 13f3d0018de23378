"""These modules fit the critical exponents to runs near the threshold."""
