"""The first slice: its free data, its grid and the solution of its constraints."""
