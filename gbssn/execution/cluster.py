"""Provide an executor that runs tasks on an existing Dask scheduler."""

import contextlib
import logging
import sys
from collections.abc import Iterator
from concurrent.futures import Executor

from ..errors import InputError, NumericalError

_CONNECT_SECONDS = 10


@contextlib.contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """Yield an executor and the number of tasks that it can run now.

    This process only connects to the scheduler, and never listens on a port.
    """
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'gbssn[cluster]'") from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://host:8786")
    for name in ("distributed", "distributed.client"):  # Dask recovers from what these log.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():  # A batch system may keep the workers queued for a long time.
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
