"""The ways a job can go wrong that are not bugs."""

UNSTABLE = ": it has blown up, or the step is too long for an explicit method"


class InputError(ValueError):
    """A parameter, file or environment that cannot be used. The command exits with status 2."""


class NumericalError(ArithmeticError):
    """A computation that broke down. The command exits with status 1."""


class TooFewDataError(Exception):
    """A fit that cannot be made. Its message becomes the reason beside a null value."""


class ParameterWarning(UserWarning):
    """A setting that is allowed, but is probably not what was meant."""
