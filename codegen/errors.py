"""Define the error for mistakes in a spec. Any other exception is a bug in the compiler."""


class SpecError(ValueError):
    """A mistake in a system of equations, which is found before anything is compiled.

    Example:
        >>> try:
        ...     stencil(1, order=3)
        ... except SpecError as error:
        ...     message = str(error)
    """
