"""The processes that share one run, each with a range of planes. There is one, unless under MPI."""

import contextlib
import os
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

import numpy as np

from ..errors import InputError, NumericalError
from .arrays import Array

T = TypeVar("T")
_SIZES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE")  # as launchers set them


class Ranks:
    """One process. With several, all must call each method together."""

    rank, count, neighbours = 0, 1, 1  # the last is of those that share this machine's memory

    def share(self, planes: int) -> range:
        return range(planes * self.rank // self.count, planes * (self.rank + 1) // self.count)

    def everyone(self, value: T) -> list[T]:
        return [value]

    def from_first(self, value: T) -> T:
        return value

    def to_first(self, values: Iterable[T]) -> Iterator[T]:
        """The first rank gets each rank's values in turn, one at a time; the others get none."""
        yield from values

    def exchanged(self, first: Array, last: Array, is_ring: bool) -> tuple[Array, Array]:
        """The `last` of the rank before, and the `first` of the rank after."""
        return last, first

    @contextlib.contextmanager
    def together(self) -> Iterator[None]:
        """An error of any rank in this block is raised in all. They must not talk within it."""
        yield

    @contextlib.contextmanager
    def guarded(self) -> Iterator[None]:
        """A rank that fails alone in this block ends the others, which would wait for ever."""
        yield


ALONE = Ranks()


class _Mpi(Ranks):
    def __init__(self) -> None:
        from mpi4py import MPI
        from mpi4py.util import pkl5

        self._world, self._nobody = pkl5.Intracomm(MPI.COMM_WORLD), MPI.PROC_NULL
        self.rank, self.count = self._world.rank, self._world.size
        self.neighbours = self.everyone(host := MPI.Get_processor_name()).count(host)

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
            k % self.count if is_ring or 0 <= k < self.count else self._nobody
            for k in (self.rank - 1, self.rank + 1)
        )
        below, above = np.zeros((2, *first.shape))
        self._world.Sendrecv(np.ascontiguousarray(last), after, recvbuf=below, source=before)
        self._world.Sendrecv(np.ascontiguousarray(first), before, recvbuf=above, source=after)
        return below, above

    @contextlib.contextmanager
    def together(self) -> Iterator[None]:
        error: Any = None
        try:
            yield
        except (InputError, NumericalError) as own:
            error = own
        if error := next(filter(None, self.everyone(error)), None):
            error.is_shared = True
            raise error

    @contextlib.contextmanager
    def guarded(self) -> Iterator[None]:
        from mpi4py.run import set_abort_status

        try:
            yield
        except BaseException as error:
            if not hasattr(error, "is_shared"):
                set_abort_status(1)
            raise


def launched() -> Ranks:
    """Those that `mpirun` has started."""
    size = next((os.environ[name] for name in _SIZES if name in os.environ), "1")
    if size == "1":
        return ALONE
    try:
        ranks = _Mpi()
    except (ImportError, RuntimeError) as error:
        raise InputError(f"a run on {size} ranks needs mpi4py, the extra `mpi`: {error}") from None
    if str(ranks.count) != size:
        raise InputError(
            f"mpirun started {size} ranks, and mpi4py sees {ranks.count}: it uses another MPI"
        )
    return ranks
