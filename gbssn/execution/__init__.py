"""These modules control where jobs run and for how long: workers, clusters and timers."""
