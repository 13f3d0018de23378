"""These modules display a system: they typeset it as LaTeX, and explain its stencils."""
