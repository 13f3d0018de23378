"""These modules solve a user's own equations, with the machinery that evolves spacetimes."""
