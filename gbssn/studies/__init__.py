"""Jobs made of many runs: convergence tests, sweeps, and the paper's results."""
