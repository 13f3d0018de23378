"""The one error a spec's author should ever see; any other exception is a compiler bug."""


class SpecError(ValueError):
    """A mistake in a system of equations, found before anything is compiled."""
