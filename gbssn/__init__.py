"""Gravitational collapse. The names in `__init__.pyi`, and those of `gbssn.codegen`, are public."""

import lazy_loader

__version__ = "0.3.1"

# Each name is imported when it is first used, so that the command starts quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
