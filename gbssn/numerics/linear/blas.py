"""Limit BLAS to one thread.

It splits sums among its threads, so its rounding depends on how many there are. Between calls
those threads also spin, on the cores that other runs need.
"""

import sys
from contextlib import AbstractContextManager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController


@cache
def _controller(has_scipy: bool) -> ThreadpoolController:
    """List the loaded libraries. SciPy brings a BLAS of its own, so they are listed again then."""
    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[Any]:
    """Return a context in which every BLAS that is loaded uses one thread."""
    return _controller("scipy.linalg" in sys.modules).limit(limits=1, user_api="blas")
