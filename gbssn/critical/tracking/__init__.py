"""Following the critical solution past double precision."""
