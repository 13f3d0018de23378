"""The job `initial`: solve the constraints and measure the slice, without taking a step."""

import os
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from ...evolution.recording import UNFINISHED
from ...execution.workers import started_workers
from ...io.claims import claimed, refuse_overwriting
from ...io.store.record import plain
from ...io.store.result import Result, save
from ...numerics.grids.interpolation import resample, running_integral
from ...parameters.model import Parameters
from ...parameters.reading import load_parameters
from ..kernels import built_ahead
from ..measure.reading import Reading
from ..measure.recorder import RunRecorder
from ..rules.spacetime import Spacetime
from ..symmetries import begin
from .estimates import Summary, with_physical_units
from .ladder import with_errors, workers_for

_SHARE = 0.99  # The radius encloses this share of the mass.
_FINER = 64  # The radius and the largest compactness are sought among this many samples per cell.


def measures(spacetime: Spacetime, reading: Reading) -> Summary:
    """Return the numbers of a first slice.

    It has a radius only if it is spherical, with mass and without a horizon.
    """
    where, scales = reading.indices, spacetime.scales
    if spacetime.parameters.is_expanding:
        return dict(plain(scales.numbers)) | {"kernel_hash": spacetime.kernel.hash}
    points = np.arange(where.first, where.stop)
    fine = np.linspace(points[0], points[-1], _FINER * len(points))
    rows = np.array([reading[name][points] for name in ("areal_radius", "compactness")])
    areal, compactness = resample(points.astype(float), rows, fine, 6)
    radius = None
    if "mass_per_radius" in where.row and not reading.horizon:
        shells = reading["mass_per_radius"][points] * where.grid.slopes[0, points]
        mass = resample(points.astype(float), running_integral(shells), fine, 6)
        if "coulomb_energy" in where.row:  # The field outside a charge belongs to that charge.
            mass += resample(points.astype(float), reading["coulomb_energy"][points], fine, 6)
        if mass[-1] > 0:
            radius = np.interp(_SHARE * mass[-1], np.maximum.accumulate(mass), areal)
    found = {
        "adm_mass": scales.adm_mass,
        **reading.totals,
        "radius": radius,
        "compactness": compactness[fine < where.near_zone].max(),
        "central_density": reading.central("density"),
        "horizon_mass": reading.horizon.mass if reading.horizon else None,
        **spacetime.own_summary(reading),
        "star_frequency": scales.star_frequency,
        "kernel_hash": spacetime.kernel.hash,
    }
    return with_physical_units(spacetime.parameters, dict(plain(found | (scales.numbers or {}))))


def measured_data(p: Parameters, *_: object) -> Summary:
    """Return the measures of the first slice on one grid. It is a task for a `Ladder`."""
    spacetime, state = begin(p)
    return measures(spacetime, spacetime.read(state))


def initial_data(
    parameters: Parameters | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    errors: bool = True,
    executor: Executor | None = None,
    workers: int | None = None,
) -> Result:
    """Solve the constraints, and return the data's mass, radius and compactness, with errors.

    Args:
        parameters: What `load_parameters` returned. The default is the paper's pulse.
        output: The result file. Without one, the result is kept in memory only.
        force: Overwrite an existing `output`.
        errors: Solve at other resolutions too. If false, the numbers are those of one grid.
        executor: Where those solves are made. By default they get local processes.
        workers: How many of them are made at once. The default is one for each core.

    Returns:
        A `Result` with those numbers, whose arrays are those of a run at t = 0.

    Example:
        >>> data = gbssn.initial_data(gbssn.load_parameters(overrides={"initial.amplitude": 0.02}))
        >>> round(data.adm_mass, 6)
        0.322182
    """
    p = parameters or load_parameters()
    count = workers_for(p, workers)
    with claimed(output) as path, started_workers(executor, count if errors else 1) as team:
        refuse_overwriting(path, force)
        with built_ahead(p, count, evolves=False):
            spacetime, state = begin(p)
        reading = spacetime.read(state)
        recorder = RunRecorder(spacetime, path)
        recorder.record(state, reading)
        run = recorder.result(state, reading, UNFINISHED)
        summary = measures(spacetime, reading)
        if errors:
            summary = with_errors(p, measured_data, summary, team)
        result = replace(run, kind="initial", summary=summary, state_arrays={})
        return save(result, path) if path else result
