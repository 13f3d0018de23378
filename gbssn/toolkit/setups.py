"""A user's whole problem as one value, for `solve`, `converge`, `sweep` and `Threshold`."""

import copyreg
import io
import math
import pickle
import warnings
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any, Self

import numpy as np

from ..errors import InputError, ParameterWarning
from ..execution.workers import MOST_WORKERS
from ..io.store.fingerprints import digest, value_digest
from ..io.store.result import Result, load
from ..kernels.loading import build
from ..numerics.arrays import Array
from ..numerics.grids.grid import Grid, Mesh
from ..numerics.grids.ranks import ALONE, Ranks
from ..numerics.kernel import Kernel
from ..numerics.memory import require_box_memory
from ..numerics.stepping.integrators import INTEGRATORS
from ..numerics.stepping.tableaus import EXPLICIT
from .domains import (
    Box,
    Domain,
    FixedLayout,
    Layout,
    Zoom,
    ZoomLayout,
    cells_of,
    checked_domain,
    coordinates_on,
    grid_of,
    with_cells,
)
from .values import (
    by_name,
    component,
    face_array,
    face_values,
    field_name,
    input_names,
    integer,
    is_expression,
    name_of,
    on_grid,
    real,
    require_known,
    symbols_of,
)

LENGTH = "the length of the Zoom"  # The rules add this series to the user's own.
SETTINGS = ("cells", "end", "step", "tolerance")
_RESERVED_OUTCOMES = ("failed", "time-limit", "finished")


def stop_series(outcome: str) -> str:
    return f"the stop condition {outcome.replace('/', '∕')}"


@dataclass(frozen=True, eq=False)
class Setup:
    """A `System`, its grid and data, how to step it, and when to stop.

    The arguments are those of `solve`. A setup is what `converge`, `sweep` and `Threshold` take.

    Example:
        >>> setup = gbssn.Setup(heat, gbssn.Interval(0, 1, 50), {u: x}, end=1, step=0.02)
        >>> orders = gbssn.converge(setup).orders
    """

    system: Any
    grid: Domain
    initial: Mapping[Any, Any] = field(default_factory=dict)
    _: KW_ONLY
    end: float = 0.0
    step: float | None = None
    tolerance: float | None = None
    integrator: str | None = None
    parameters: Mapping[Any, float] = field(default_factory=dict)
    stop: Mapping[str, Any] = field(default_factory=dict)
    snapshots: int = 50
    threads: int | None = None

    def __post_init__(self) -> None:
        values = by_name(self.parameters, "parameters")
        plain = {
            "grid": checked_domain(self.grid),
            "initial": by_name(self.initial, "initial"),
            "end": real(self.end, "end"),
            "step": None if self.step is None else real(self.step, "step"),
            "tolerance": None if self.tolerance is None else real(self.tolerance, "tolerance"),
            "parameters": {name: real(v, f"parameter {name}") for name, v in values.items()},
            "stop": by_name(self.stop, "stop"),
            "snapshots": integer(self.snapshots, "snapshots"),
            "threads": None if self.threads is None else integer(self.threads, "threads"),
            "_built": {},  # This is shared with the setups that `changed` makes.
        }
        vars(self).update(plain)
        if not isinstance(self.method, str) or self.method not in INTEGRATORS:
            raise InputError(
                f"the integrator is one of {', '.join(INTEGRATORS)}, not {self.integrator!r}"
            )
        if self.step is not None and self.tolerance is not None:
            raise InputError("give either a step or a tolerance, and not both")
        if self.tolerance is not None and not 1e-14 <= self.tolerance < 1:
            raise InputError(f"the tolerance is from 1e-14 up to 1, not {self.tolerance:g}")
        if self._declares("has_stages", "laws", "pointwise") and self.method not in EXPLICIT:
            raise InputError(
                "a system with conservation laws or pointwise fields takes explicit steps: "
                f"the integrator is one of {', '.join(EXPLICIT)}, not {self.method!r}"
            )
        is_courant = self.step is self.tolerance is None and self._declares("has_laws", "laws")
        lacks_step = self.end and not is_courant and (self.step or self.tolerance or 0) <= 0
        if self.end < 0 or self.snapshots < 2 or lacks_step:
            raise InputError(
                "an evolution needs end ≥ 0, step > 0 or a tolerance, and at least 2 snapshots"
            )
        if self.threads is not None and not 1 <= self.threads <= MOST_WORKERS:
            raise InputError(f"threads is from 1 to {MOST_WORKERS}, not {self.threads}")
        for outcome, rule in self.stop.items():
            if outcome in _RESERVED_OUTCOMES:
                raise InputError(f'"{outcome}" is an outcome already: give that stop another name')
            if not (
                getattr(rule, "is_Relational", False) or getattr(rule, "is_Boolean", False)
            ) and (is_expression(rule) or not callable(rule)):
                raise InputError(
                    f'the stop "{outcome}" must be a comparison or a function, not {rule!r}'
                )

    def _declares(self, *attributes: str) -> bool:
        """Tell whether the system, or the kernel in its place, has any of these attributes."""
        return any(getattr(self.system, name, None) for name in attributes)

    @property
    def method(self) -> str:
        if self.integrator is not None:
            return self.integrator
        return "ssprk4" if self._declares("has_stages", "laws", "pointwise") else "rodas"

    @property
    def added_series(self) -> dict[str, Any]:
        series = {
            stop_series(name): rule for name, rule in self.stop.items() if is_expression(rule)
        }
        return series | ({LENGTH: self.grid.length} if isinstance(self.grid, Zoom) else {})

    @property
    def kernel(self) -> Kernel:
        if "kernel" not in (built := vars(self)["_built"]):
            system = self.system
            if added := self.added_series:
                from ..kernels.compiler import with_diagnostics

                system = with_diagnostics(system, added)
            kernel = system if isinstance(system, Kernel) else build(system)
            if lacking := [name for name in added if name not in kernel.series]:
                raise InputError(
                    f"{lacking[0]} must be one real number on a slice: "
                    "write it with maximum, minimum, integral or at"
                )
            if any(entry.time_order for entry in kernel.inputs):
                raise InputError(
                    "this system holds time derivatives: evaluate it with gbssn.residuals"
                )
            built["kernel"] = kernel
        return built["kernel"]

    @property
    def series(self) -> list[str]:
        """The names of the series that the user declared."""
        added = self.added_series
        return list(dict.fromkeys(field_name(n) for n in self.kernel.series if n not in added))

    @property
    def parameter_names(self) -> list[str]:
        """The names of the system's parameters, and of those that only the initial data hold."""
        coordinates = self.kernel.coordinates
        symbols = (symbols_of(value, len(coordinates)) for value in self.initial.values())
        used = set().union(*symbols) - {"t", *coordinates}
        return [*self.kernel.parameters, *sorted(used - self.kernel.parameters.keys())]

    @property
    def values(self) -> dict[str, float]:
        require_known(self.parameters, self.parameter_names, "parameter")
        return {**self.kernel.parameters, **self.parameters}

    @property
    def is_explicit(self) -> bool:
        """Whether it is on a Box, and no step needs the whole grid at once."""
        return self.method in EXPLICIT and self.kernel.is_explicit

    def layout(self, kernel: Kernel | None = None, ranks: Ranks = ALONE) -> Layout:
        """Return the grids, with the derivatives of the map that `kernel` or its own needs."""
        if isinstance(self.grid, Zoom):
            return ZoomLayout(kernel or self.kernel, self.grid)
        if isinstance(self.grid, Box):
            points = math.prod(interval.cells for interval in self.grid.intervals)
            is_plain = self.kernel.is_explicit and not self.end
            arrays = (6 if self.tolerance else 3) if self.is_explicit or is_plain else None
            require_box_memory(self.kernel, points * ranks.neighbours // ranks.count, arrays)
        return FixedLayout(kernel or self.kernel, self.grid, ranks)

    def warn_of_missing_values(self, stacklevel: int = 3) -> None:
        """Warn of each evolved field that has no initial values."""
        for entry in self.kernel.inputs[: self.kernel.evolved]:
            if (name := field_name(entry.name)) not in self.initial and "/im" not in entry.name:
                message = f"the field {name} has no initial values, so it starts at {entry.offset}"
                warnings.warn(message, ParameterWarning, stacklevel=stacklevel)

    def inputs(self, grid: Grid | Mesh, first: int = 0, stop: int | None = None) -> Array:
        """Return the kernel's inputs from `first` to `stop` as stored, less their offsets."""
        kernel, axes = self.kernel, coordinates_on(self.kernel, grid)
        slabs = list(grid.slabs()) if isinstance(grid, Mesh) else [range(len(grid))]
        require_known(self.initial, input_names(kernel), "field")
        entries, values = kernel.inputs[first:stop], {**self.values, "t": 0.0}
        rows = np.empty((len(entries), len(grid)))
        for name, group in groupby(enumerate(entries), lambda pair: field_name(pair[1].name)):
            parts, done = list(group), 0
            value = self.initial.get(name, parts[0][1].offset)
            if first + parts[0][0] >= len(kernel.fields) and name not in self.initial:
                if name not in face_values(kernel):
                    raise InputError(f"the field {name} has no initial values")
                value = face_array(face_values(kernel)[name], tuple(map(len, grid.axes)))
            for found in on_grid(name, value, axes, values, len(parts) > 1, slabs):
                for k, entry in parts:
                    target = rows[k, done : done + found.size].reshape(found.shape)
                    np.subtract(component(entry.name, found), entry.offset, out=target)
                done += found.size
        return rows

    def changed(self, values: Mapping[Any, Any]) -> Self:
        """Return a copy with other values of its parameters or `SETTINGS`, and the same kernel."""
        values = {name_of(key): value for key, value in values.items()}
        names = self.parameter_names
        settings = {key: values.pop(key) for key in SETTINGS if key in values and key not in names}
        require_known(values, names, "parameter")
        if "cells" in settings:
            settings["grid"] = with_cells(self.grid, settings.pop("cells"))
        return self.replaced(settings | {"parameters": {**self.parameters, **values}})

    def refined(self, factor: float) -> Self:
        """Return a copy with `factor` times the cells, and a time step that is refined to match."""
        kernel, cells = self.kernel, round(cells_of(self.grid) * factor)
        factor = cells / cells_of(self.grid)
        power = max(1, kernel.order / INTEGRATORS[self.method].order)
        if self.method in (*EXPLICIT, "gauss-seidel"):  # Their steps must stay stable.
            angles = max(len(end.turned) for axis in kernel.axes for end in axis.ends)
            power = max(power, kernel.stiffness * (1 + angles))  # Cells crowd round a pole.
        settings = {
            "grid": with_cells(self.grid, cells),
            "step": self.step and self.step / factor**power,
            "tolerance": self.tolerance
            and min(max(self.tolerance / factor**kernel.order, 1e-14), 0.5),
        }
        return self.replaced(settings)

    def replaced(self, settings: Mapping[str, Any]) -> Self:
        """Return a copy with other arguments, which must not need another kernel."""
        other = replace(self, **settings)
        vars(other)["_built"] = vars(self)["_built"]
        return other

    def definition(self) -> dict[str, Any]:
        """Describe the whole problem on a Box, for ranks to compare before they share it.

        An expression stands for its values, so that no rank has to evaluate it on the whole grid.
        """
        grid = grid_of(self.kernel, self.grid)
        assert isinstance(grid, Mesh)
        axes = coordinates_on(self.kernel, grid)
        values, slabs = {**self.values, "t": 0.0}, list(grid.slabs())
        data = {
            name: str(value)
            if is_expression(value) or np.isscalar(value)
            else list(map(digest, on_grid(name, value, axes, values, True, slabs)))
            for name, value in self.initial.items()
        }
        return self._identity(grid, data) | {"snapshots": self.snapshots}

    def identity(self, ranks: Ranks = ALONE) -> dict[str, Any]:
        """Return the settings that determine the solution, as plain data."""
        with ranks.together():
            layout = self.layout(ranks=ranks)
            data = self.inputs(grid := layout.grid(layout.size))
        if isinstance(grid, Mesh):  # With a digest for each plane, any number of ranks agree.
            planes = data.reshape(len(data), len(grid.planes), -1).swapaxes(0, 1)
            data = np.concatenate(ranks.everyone(list(map(digest, planes))))
        return self._identity(grid, digest(data))

    def _identity(self, grid: Grid | Mesh, data: Any) -> dict[str, Any]:
        functions = [rule for rule in self.stop.values() if not is_expression(rule)]
        return {
            "equations": self.kernel.hash,
            "grid": digest(np.concatenate([along.r for along in grid.axes])),
            "parameters": self.values,
            "initial data": data,
            "stop conditions": list(self.stop),
            "stop function": value_digest(functions) if functions else None,
            "integrator": self.method,
            **{name: getattr(self, name) for name in ("end", "step", "tolerance")},
        }

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the user's functions too. A worker builds one kernel for all equal systems."""
        built, rest = vars(self)["_built"], {f.name: getattr(self, f.name) for f in fields(self)}
        try:
            if "pickle" not in built:
                built["pickle"] = _pickled((self.system, self.added_series))
            return _unpickled, (built["pickle"], _pickled(rest | {"system": None}))
        except Exception as error:
            raise InputError(
                f"this setup cannot be sent to a worker ({error}): set workers=1"
            ) from None


def _pickled(value: Any) -> bytes:
    import cloudpickle

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, entry: Any) -> Any:
            """Leave a field, which is a class, to the reducer that sympy registers for it."""
            return (
                NotImplemented
                if type(entry) in copyreg.dispatch_table
                else super().reducer_override(entry)
            )

    Pickler(buffer := io.BytesIO()).dump(value)
    return buffer.getvalue()


@lru_cache(8)
def _shared(pickled: bytes) -> tuple[Any, dict[str, Any]]:
    return pickle.loads(pickled)[0], {}


def _unpickled(equations: bytes, rest: bytes) -> Setup:
    system, built = _shared(equations)
    setup = Setup(**pickle.loads(rest) | {"system": system})
    vars(setup)["_built"] = built
    return setup


def stored_job(path: Path | None, kind: str, identity: Mapping[str, Any]) -> Result | None:
    """Return the stored job to resume, if there is one. It must have the same `identity`."""
    if not (path and path.exists()):
        return None
    old = load(path)
    if old.kind != kind or "identity" not in old.notes:
        raise InputError(f"{path} holds no {kind} of a setup to go on with: choose another output")
    if others := [
        key for key, value in identity.items() if old.notes["identity"].get(key) != value
    ]:
        raise InputError(
            f"{path} was made with another choice of {others[0]}: "
            "choose another output, or set force=True"
        )
    return old
