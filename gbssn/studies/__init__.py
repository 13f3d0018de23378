"""Jobs made of many runs: convergence tests, sweeps, and the paper's results."""

# A sweep can run these jobs. They are named here, so that --help need not import the sweep.
SWEEP_JOBS = ("evolve", "search", "echoes", "initial")
