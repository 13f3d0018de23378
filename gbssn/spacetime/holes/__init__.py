"""Black holes: their horizons, their charges, and the evolution outside them."""
