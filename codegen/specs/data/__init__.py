"""The kinds of initial data. A page that is put here becomes a choice of `initial.profile`."""
