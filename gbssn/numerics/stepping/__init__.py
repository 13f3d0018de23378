"""Newton's method, the time integrators and the control of their steps."""
