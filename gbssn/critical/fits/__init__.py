"""From runs near the threshold to the critical exponents."""
