"""These modules read the user's input and store the results."""
