"""These modules follow the critical solution beyond what double precision can tune."""
