"""Einstein's equations, split into evolution and constraints."""
