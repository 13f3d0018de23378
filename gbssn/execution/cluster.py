"""An executor on a running Dask scheduler."""

import contextlib
import logging
import sys
from collections.abc import Iterator
from concurrent.futures import Executor

from ..errors import InputError, NumericalError

_PATIENCE = 10  # seconds


@contextlib.contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """The executor, and the number of tasks that it can run now. We only connect, never listen."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'gbssn[cluster]'") from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://host:8786")
    for name in ("distributed", "distributed.client"):  # it recovers from what these report
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():  # a batch system may keep them queued for long
            print(f"Waiting for a worker to join {address}...", file=sys.stderr)
            client.wait_for_workers(1)
        try:
            yield client.get_executor(pure=False), max(sum(client.nthreads().values()), 1)
        except (KilledWorker, OSError) as error:
            raise NumericalError(
                f"the cluster failed: {error}; what had finished is stored"
            ) from None
        except ImportError as error:
            raise InputError(f"a worker lacks part of gbssn: {error}") from None
