"""These modules define the terms of a spec: systems, boundaries, reductions and tensors."""
