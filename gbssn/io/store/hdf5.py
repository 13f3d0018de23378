"""Read and write results as checksummed HDF5 files, which are laid out as netCDF-4."""

import contextlib
import io
import json
import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ... import __version__
from ...errors import InputError
from ..files import replacing
from ..signals import deferred_signals
from .labels import file_attributes, labelled_variables
from .migrations import migrate
from .provenance import with_home, without_home
from .record import Record, Variable

FORMAT_VERSION = 3
_BLOCK, _LARGEST_CHUNK = 2**13, 2**18  # These are numbers of values.


class _DeferredErrorFile(io.FileIO):
    """A file that defers its first write error, since HDF5 cannot recover from one."""

    error: OSError | None = None

    def write(self, data: Any) -> int:
        view = memoryview(data).cast("B")
        rest = view
        try:
            while rest and not self.error:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.error = error
        return len(view)

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.error = self.error or error
            return size or 0


def blocks(shape: tuple[int, ...]) -> Iterator[slice]:
    """Yield slices of the first axis, each of which is small enough to hold in memory."""
    rows = max(1, _BLOCK // max(1, int(np.prod(shape[1:]))))
    return (slice(start, min(start + rows, shape[0])) for start in range(0, shape[0], rows))


def _write_array(group: h5py.Group, name: str, values: Any) -> h5py.Dataset:
    shape, kind = values.shape, values[:0].dtype
    if kind.kind == "O":
        texts = np.vectorize(without_home, otypes=[object])(values[:])
        return group.create_dataset(name, data=texts, dtype=h5py.string_dtype())
    if 0 in shape:
        return group.create_dataset(name, shape, kind)
    chunks = [next(blocks(shape)).stop, *shape[1:]]
    for axis in range(1, len(shape)):  # A slice of a large grid is cut into planes.
        most = _LARGEST_CHUNK // math.prod(shape[axis + 1 :])
        chunks[axis] = min(shape[axis], max(most, 1))
    dataset = group.create_dataset(name, shape, kind, chunks=tuple(chunks), fletcher32=True)
    for block in blocks(shape):
        dataset[block] = values[block]
    return dataset


def _write_contents(file: h5py.File, result: Record) -> None:
    header = {"format": f"gbssn-{result.kind}", "format_version": FORMAT_VERSION}
    header["gbssn_version"] = __version__
    # The attributes are for other programs. gbssn itself reads the record, which has a checksum.
    for name, value in without_home(header | file_attributes(result)).items():
        file.attrs[name] = value
    record = {
        **header,
        "summary": result.summary,
        "parameters": result.parameters,
        "notes": result.notes,
        "provenance": result.provenance,
        "variables": {name: [v.dimensions, v.meaning] for name, v in result.variables.items()},
    }
    private = file.create_group("gbssn")
    text = np.frombuffer(json.dumps(without_home(record)).encode(), np.uint8)
    for name, values in {"record": text, **result.state_arrays}.items():
        _write_array(private, name, values)
    variables = labelled_variables(result)
    datasets = {name: _write_array(file, name, v.values) for name, (v, _) in variables.items()}
    for name, (variable, _) in variables.items():
        if variable.dimensions == (name,):
            datasets[name].make_scale(name)
    for name, (variable, attributes) in variables.items():
        datasets[name].attrs.update(attributes)
        for axis, dimension in enumerate(variable.dimensions):
            if dimension != name:
                datasets[name].dims[axis].attach_scale(datasets[dimension])


def write(result: Record, path: Path) -> None:
    """Write a result atomically, so that `path` holds either the old file or the new one."""
    with replacing(path) as scratch, _DeferredErrorFile(scratch, "w+") as raw:
        with h5py.File(raw, "w", libver=("v110", "v110"), track_order=True, rdcc_nbytes=0) as file:
            _write_contents(file, result)
        if raw.error:
            raise raw.error
        os.fsync(raw.fileno())


@contextlib.contextmanager
def _opened(path: Path) -> Iterator[tuple[h5py.File, tuple[int, int]]]:
    """Open a stored result, and yield it with a stamp that changes when it is replaced."""
    try:
        path.open("rb").close()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    if not h5py.is_hdf5(path):
        raise InputError(f"{path} is not a gbssn file")
    try:
        # Given a Python file object, HDF5 takes no lock and shares no cache with other readers. It
        # calls that object's methods, which must not be interrupted.
        with deferred_signals(), path.open("rb") as raw, h5py.File(raw, "r") as file:
            status = os.fstat(raw.fileno())
            yield file, (status.st_ino, status.st_mtime_ns)
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, OverflowError) as error:
        raise InputError(f"{path} is damaged: {error}") from None


@dataclass(frozen=True)
class _OnDisk:
    """An array that is read when it is sliced."""

    path: Path
    stamp: tuple[int, int]
    name: str
    shape: tuple[int, ...]

    def __getitem__(self, rows: slice) -> Any:
        with _opened(self.path) as (file, stamp):
            if stamp != self.stamp:
                raise InputError(
                    f"{self.path} has been replaced since it was loaded: load it again"
                )
            dataset = file[self.name]
            if dataset.dtype.kind == "O":
                return np.vectorize(with_home, otypes=[object])(dataset.asstr()[rows])
            return dataset[rows]


def read(path: Path) -> Record:
    """Return the record that is stored at `path`, migrated to the current format."""
    with _opened(path) as (file, stamp):
        if "gbssn" not in file:
            raise InputError(f"{path} is not a gbssn file: another program wrote it")
        record = with_home(json.loads(file["gbssn/record"][:].tobytes()))
        version = max(record["format_version"], file.attrs["format_version"])
        if version > FORMAT_VERSION:
            raise InputError(
                f"{path} has format version {version}, and this release of gbssn reads up to "
                f"{FORMAT_VERSION}: upgrade gbssn"
            )
        variables = {
            name: Variable(
                tuple(axes), _OnDisk(path.absolute(), stamp, name, file[name].shape), meaning
            )
            for name, (axes, meaning) in record["variables"].items()
        }
        arrays = {  # The state of a Box may not fit in one node's memory.
            name: _OnDisk(path.absolute(), stamp, dataset.name, dataset.shape)
            if name == "state" and dataset.ndim > 2
            else dataset[:]
            for name, dataset in file["gbssn"].items()
            if name != "record"
        }
        migrate(record, variables)
        record["notes"]["gbssn_version"] = record["gbssn_version"]
        kind = record["format"].removeprefix("gbssn-")
        parts = (record["summary"], record["parameters"], path, variables, record["notes"], arrays)
        return Record(kind, *parts, record.get("provenance", {}))
