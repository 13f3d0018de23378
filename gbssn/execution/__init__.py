"""Where and for how long jobs run: workers, clusters, signals and timers."""
