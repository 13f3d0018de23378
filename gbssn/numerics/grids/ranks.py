"""Coordinate the MPI processes that share one run, each of which holds a range of planes."""

import contextlib
import os
import pickle
import sys
import time
import traceback
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

import numpy as np

from ...errors import InputError
from ..arrays import Array

T = TypeVar("T")
# MPI launchers set these variables
_SIZES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE")
_GRACE_SECONDS = 10.0  # a rank that has failed waits this long to see whether all the others have
_POLL_SECONDS = 0.002  # an idle rank sleeps this long between polls


class Ranks:
    """The processes that share a run.

    This base class stands for a single process. With several processes every method that
    communicates is collective, so all must call it together.
    """

    rank, count = 0, 1
    neighbours = 1  # this many ranks share the node's memory
    core_sharers = 1  # this many ranks may run on some of this rank's cores

    def share(self, planes: int) -> range:
        """Return the planes of the first axis that this rank holds."""
        return range(planes * self.rank // self.count, planes * (self.rank + 1) // self.count)

    def everyone(self, value: T) -> list[T]:
        """Return the `value` of every rank, in order of rank."""
        return [value]

    def from_first(self, value: T) -> T:
        """Return the `value` of the first rank."""
        return value

    def to_first(self, values: Iterable[T]) -> Iterator[T]:
        """Yield the values of all the ranks on rank 0, one at a time. Other ranks yield nothing."""
        yield from values

    def exchanged(self, first: Array, last: Array, is_ring: bool) -> tuple[Array, Array]:
        """Exchange halos: return the previous rank's `last` and the next rank's `first`."""
        return last, first

    def wait(self) -> None:
        """Wait for all the ranks, without keeping the core busy."""

    @contextlib.contextmanager
    def together(self) -> Iterator[None]:
        """Raise on all ranks any error that one raises in this block.

        The ranks must not communicate within the block.
        """
        yield


ALONE = Ranks()


def _portable(error: BaseException | None) -> BaseException | None:
    """Return the error, or its text if it cannot be sent to another process."""
    try:
        return pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(repr(error))


def _completes(request: Any, seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not request.Test():
        if time.monotonic() > deadline:
            return False
        time.sleep(_POLL_SECONDS)
    return True


class _Mpi(Ranks):
    """Several MPI processes.

    They use duplicates of the communicator, so that their messages cannot mix with the user's.
    """

    def __init__(self, communicator: Any) -> None:
        from mpi4py import MPI
        from mpi4py.util import pkl5

        self._world, self._failures = pkl5.Intracomm(communicator.Dup()), communicator.Dup()
        self.rank, self.count, self._null_rank = self._world.rank, self._world.size, MPI.PROC_NULL
        host = MPI.Get_processor_name()
        cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else {0}
        nearby = [theirs for name, theirs in self.everyone((host, cores)) if name == host]
        self.neighbours = len(nearby)
        self.core_sharers = sum(bool(cores & theirs) for theirs in nearby)

    def everyone(self, value: T) -> list[T]:
        return list(self._world.allgather(value))

    def from_first(self, value: T) -> T:
        return self._world.bcast(value)

    def to_first(self, values: Iterable[T]) -> Iterator[T]:
        if self.rank:
            for value in values:
                self._world.ssend([value], 0)
            self._world.ssend([], 0)
            return
        yield from values
        for other in range(1, self.count):
            while message := self._world.recv(source=other):
                yield from message

    def exchanged(self, first: Array, last: Array, is_ring: bool) -> tuple[Array, Array]:
        before, after = (
            k % self.count if is_ring or 0 <= k < self.count else self._null_rank
            for k in (self.rank - 1, self.rank + 1)
        )
        below, above = np.zeros((2, *first.shape))
        self._world.Sendrecv(np.ascontiguousarray(last), after, recvbuf=below, source=before)
        self._world.Sendrecv(np.ascontiguousarray(first), before, recvbuf=above, source=after)
        return below, above

    def wait(self) -> None:
        _completes(self._world.Ibarrier(), np.inf)

    @contextlib.contextmanager
    def together(self) -> Iterator[None]:
        try:
            yield
        except BaseException as own:
            self.everyone(_portable(own))
            raise
        for error in self.everyone(None):
            if error is not None:
                raise error

    @contextlib.contextmanager
    def guarded(self) -> Iterator[None]:
        """Abort all ranks if only some fail in this block, since the rest would wait for ever."""
        try:
            yield
        except BaseException:
            if not _completes(self._failures.Ibarrier(), _GRACE_SECONDS):
                traceback.print_exc()
                sys.stderr.flush()
                self._failures.Abort(1)
            raise
        finally:
            self._world.Free()
            self._failures.Free()


def _launched_world() -> Any:
    """Return COMM_WORLD if a launcher has started several ranks, and otherwise None."""
    mpi: Any = sys.modules.get("mpi4py.MPI")
    if mpi and mpi.Is_initialized() and not mpi.Is_finalized() and mpi.COMM_WORLD.size > 1:
        return mpi.COMM_WORLD
    # A PMIx launcher tells each process its rank, but only Slurm tells it how many there are.
    is_pmix, rank = "PMIX_RANK" in os.environ, os.environ.get("PMIX_RANK", "0")
    names = (*_SIZES, *["SLURM_STEP_NUM_TASKS"] * is_pmix)
    size = next((os.environ[name] for name in names if name in os.environ), None)
    if size == "1" or not (size or is_pmix):
        return None
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        # This may be the only rank; if not, the others report the error.
        if not size and rank == "0":
            return None
        raise InputError(
            f"a run on several ranks needs mpi4py, the extra `mpi` ({error}); "
            "with communicator=False each process solves its own problem"
        ) from None
    world = MPI.COMM_WORLD
    if (size and size != str(world.size)) or (is_pmix and rank != str(world.rank)):
        raise InputError(
            f"the launcher started {size or 'several'} ranks, and mpi4py sees {world.size}: "
            "it uses another MPI"
        )
    return world


@contextlib.contextmanager
def joined_ranks(communicator: Any) -> Iterator[Ranks]:
    """Provide the ranks of an mpi4py communicator.

    None selects all the launched ranks, and False selects this process alone.
    """
    if communicator is None:
        communicator = _launched_world() or False
    mpi: Any = sys.modules.get("mpi4py.MPI")
    if not (
        communicator is False or (mpi and isinstance(communicator, mpi.Intracomm) and communicator)
    ):
        raise InputError(
            f"communicator is an intracommunicator of mpi4py, or False, not {communicator!r}"
        )
    if communicator is False or communicator.size == 1:
        yield ALONE
        return
    with (ranks := _Mpi(communicator)).guarded():
        yield ranks
