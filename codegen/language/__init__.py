"""The vocabulary of a spec: systems, boundaries, reductions, tensors and stencils."""
