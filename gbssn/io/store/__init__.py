"""These modules define results and the files that hold them."""
