"""Record the time series and the profiles of a run. Recording never changes a step."""

import math
from array import array
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...evolution.driver import Verdict
from ...io.files import followed
from ...io.store.hdf5 import blocks
from ...io.store.record import Variable
from ...io.store.result import Result
from ...io.store.spool import Column, Ragged, Spool
from ...numerics.arrays import Array
from ...numerics.compiled.vectors import instruction_set
from ...numerics.polar.harmonics import angles
from ...parameters.writing import stored
from ..axial.reading import OF_SPHERES, AxialReading
from ..checkpoint import state_notes
from ..holes.excision import exterior_matter
from ..kernels import job_notes
from ..rules.monitor import violation_on_slice
from ..rules.spacetime import Spacetime
from ..state import State
from ..waves.infinity import with_radiation
from ..waves.probes import Probes
from .reading import Reading

_MOST_PROFILES = 128
# Light rays are traced through the profiles, and need more of them where gravity is strong.
_MOST_STRONG_POINTS = 2**19
_PROFILES = {
    "areal_radius": "areal radius R",
    "density": "energy density ρ",
    "misner_sharp_mass": "Misner–Sharp mass",
    "expansion": "outgoing null expansion Θ",
    "hamiltonian": "Hamiltonian constraint",
}
_AXIAL_PROFILES = {
    "misner_sharp_mass": "Hawking mass of the coordinate sphere",
    "kretschmann": "Kretschmann scalar",
    "psi4": "Ψ₄",
}
_AXIAL_SERIES = {
    "adm_mass": "Hawking mass far out",
    "max_kretschmann": "largest size of the Kretschmann scalar on the slice",
    "peak_rho": "ρ of that peak",
    "peak_z": "z of that peak",
}
_SERIES = {
    "time": "coordinate time",
    "proper_time": "central proper time",
    "time_step": "coordinate time since the last slice",
    "proper_step": "central proper time since the last slice",
    "central_lapse": "α at r = 0",
    "max_density": "largest ρ on the slice",
    "adm_mass": "Misner–Sharp mass at infinity, summed over the matter; its drift is an error",
    "horizon_mass": "half the areal radius of the outermost apparent horizon",
    "horizon_lapse": "α on that horizon",
    "hamiltonian_share": "the Hamiltonian constraint over the largest size of its terms so far",
    "momentum_share": "the momentum constraint over the largest size of its terms so far",
}
_MEANINGS = {"density": "ρ", "ricci": "four-dimensional Ricci scalar"}
_SURFACES = {"marginal_r": "coordinate radius", "marginal_areal_radius": "areal radius"}


class _Snapshot(NamedTuple):
    step: int
    time: float
    density: float  # This is the largest on the slice.
    start: int  # This is its offset in the spool.
    points: int


class Recorder:
    def __init__(self, spacetime: Spacetime, path: Path | None) -> None:
        p, kernel, roles = spacetime.parameters, spacetime.kernel, spacetime.roles
        self._spacetime = spacetime
        self._every, self._probes = p.output.profile_every, Probes(p, spacetime.scales)
        self._series = _SERIES | {
            **{f"{n}_norm": f"root mean square of the {n} constraint" for n in roles.constraints},
            **{o.series: f"{_MEANINGS.get(o.name, o.name)} at r = 0" for o in roles.observables},
            **{name: f"Noether {name}" for name in roles.conserved},
        }
        self._series |= _AXIAL_SERIES if p.is_axial else {}
        fields = {name: f"matter field {name}" * (name in roles.matter) for name in kernel.fields}
        observed = {o.name: _MEANINGS.get(o.name, "") for o in roles.observables}
        self._measured = _PROFILES | {
            name: meaning for name, meaning in observed.items() if name not in fields | _PROFILES
        }
        if p.excises:  # There is a shift outside the hole, and the matter has other momenta there.
            outside = (roles.shift, *exterior_matter(p))
            fields |= {name: "" for name in outside if name not in fields}
        self._profiles = {"r": "coordinate radius", **fields, **self._measured}
        self._profiles |= _AXIAL_PROFILES if p.is_axial else {}
        self._rays = {
            name: (p.angles,) if p.is_axial and name not in ("r", *OF_SPHERES) else ()
            for name in self._profiles
        }
        self._weight = spacetime.scales.layout.size * (p.angles**2 if p.is_axial else 1)
        # This says where each probe's values lie in a row: first those at output.radii, and then
        # the tube's.
        self._probed: dict[str, int | slice] = {}
        self._width = len(self._series)
        for name in self._probes.names:
            if count := len(p.output.radii):
                self._probed[f"{name}_at_radius"] = slice(self._width, self._width + count)
            if p.output.infinity:
                self._probed[f"{name}_at_tube"] = self._width + count
            self._width += len(self._probes.radii)
        folder = path and followed(path).parent
        self._rows, self._tables = Spool(folder), Spool(folder)
        self._snapshots: list[_Snapshot] = []
        # Each marginal surface adds its step, its rank and its two radii.
        self._surfaces = array("d")

    def close(self) -> None:
        self._rows.close()
        self._tables.close()

    def _stride(self, step: int, density: float) -> int:
        """Return the steps between kept profiles.

        By default this doubles as the run goes on, which thins the earlier profiles too.
        """
        scales, stride = self._spacetime.scales, max(4, 1 << (step // _MOST_PROFILES).bit_length())
        if self._spacetime.outcome_rules.curvature_per_density * density * scales.width**2 > 1:
            stride = min(stride, 1 << (step * self._weight // _MOST_STRONG_POINTS).bit_length())
        return self._every or stride

    def _is_kept(self, step: int, time: float, density: float, now: State) -> bool:
        """Return whether a profile is kept. Light rays always need that of an excision."""
        is_excision = now.memory.hole is not None and time == now.memory.hole.time
        return is_excision or step % self._stride(now.step, density) == 0

    def _keep_profiles(self, step: int, time: float, density: float, table: Array) -> None:
        start = self._tables.append(table)
        self._snapshots.append(_Snapshot(step, time, density, start, table.shape[1]))

    def record(self, state: State, reading: Reading) -> None:
        horizon, roles = reading.horizon, self._spacetime.roles
        violation = violation_on_slice(state, reading, self._spacetime.scales.width)
        row = [
            state.time,
            state.memory.proper_time,
            state.time_step,
            state.memory.proper_step,
            reading.central(roles.lapse),
            reading.greatest("density"),
            reading.adm_mass,
            *((horizon.mass, horizon.lapse) if horizon else (math.nan, math.nan)),
            violation.hamiltonian,
            violation.momentum,
            *map(reading.norm, roles.constraints),
            *(reading.central(observable.name) for observable in roles.observables),
            *reading.totals.values(),
        ]
        if isinstance(reading, AxialReading):
            row += reading.largest("kretschmann")
        if self._probed:
            row += self._probes.sample(reading).ravel().tolist()
        self._rows.append(np.array(row))
        for rank, surface in enumerate(reading.surfaces):
            radii = map(surface.of, (reading.indices.grid.r, reading["areal_radius"]))
            self._surfaces.extend((state.step, rank, *radii))
        if self._is_kept(state.step, state.time, reading.greatest("density"), state):
            self._record_profiles(state, reading)

    def _record_profiles(self, state: State, reading: Reading) -> None:
        if not self._snapshots or self._snapshots[-1].step != state.step:
            table = np.vstack(list(map(reading.profile, self._profiles)))
            self._keep_profiles(state.step, state.time, reading.greatest("density"), table[:, :-1])

    def take_over(self, old: Result, step: int) -> None:
        """Copy what a checkpoint recorded before `step`.

        A series that its release lacked is NaN.
        """
        kept = {name: variable.values for name, variable in old._variables.items()}
        for names, like in ((self._series, "time"), (self._profiles, "r")):
            kept = dict.fromkeys(names, np.broadcast_to(math.nan, kept[like].shape)) | kept
        unknown = np.broadcast_to(math.nan, (step, len(self._probes.radii)))
        kept = dict.fromkeys(self._probed, unknown) | kept
        for rows in blocks((step, self._width)):
            self._rows.append(
                np.column_stack([kept[n][rows] for n in (*self._series, *self._probed)])
            )
        if all(name in old for name in _SURFACES):
            r, areal = (old[name][:step] for name in _SURFACES)
            found = np.isfinite(r)
            self._surfaces.extend(
                np.column_stack([np.argwhere(found), r[found], areal[found]]).flat
            )
        steps, times = old["snapshot_step"].tolist(), old["snapshot"].tolist()
        densities = old["max_density"]
        for rows in blocks(kept["r"].shape):
            parts = (kept[name][rows] for name in self._profiles)
            tables = np.hstack([part.reshape(len(part), -1, part.shape[-1]) for part in parts])
            for table, taken, time in zip(tables, steps[rows], times[rows], strict=True):
                if taken < step:
                    self._keep_profiles(
                        taken, time, densities[taken], table[:, ~np.isnan(table[0])]
                    )

    def result(self, state: State, reading: Reading, verdict: Verdict) -> Result:
        self._record_profiles(state, reading)
        spacetime, p = self._spacetime, self._spacetime.parameters
        provenance = {"kernel_hash": spacetime.kernel.hash, "instruction_set": instruction_set()}
        notes: dict[str, Any] = {"state": state_notes(state), "scales": asdict(spacetime.scales)}
        notes["tail_until"] = spacetime.waves.tail_until
        summary, variables = spacetime.summary(state, reading, verdict), self._variables(state)
        if isinstance(reading, AxialReading):
            variables["angle"] = Variable(("angle",), angles(p.angles).theta, "θ, from the axis")
            if reading.shape and summary["horizon_mass"]:
                variables["horizon_r"] = Variable(("angle",), reading.shape.r, "on the last slice")
        if p.output.infinity:
            names = self._probes.names
            tube = {name: variables[f"{name}_at_tube"].values[:] for name in names}
            summary, far = with_radiation(
                p, spacetime.scales, summary, variables["time"].values[:], tube
            )
            variables |= far
        return Result(
            "run",
            summary | provenance,
            stored(p),
            _variables=variables,
            _notes=notes | job_notes(p, spacetime.kernel),
            _arrays={"state": state.u},
        )

    def _surface_variables(self, step: int) -> dict[str, Variable]:
        if not self._surfaces:
            return {}
        steps, ranks, *radii = np.array(self._surfaces).reshape(-1, 4).T
        tables = np.full((len(radii), step + 1, int(ranks.max()) + 1), math.nan)
        tables[:, steps.astype(int), ranks.astype(int)] = radii
        return {
            name: Variable(("time", "surface"), table, f"{radius} of each marginal surface")
            for (name, radius), table in zip(_SURFACES.items(), tables, strict=True)
        }

    def _variables(self, state: State) -> dict[str, Variable]:
        """Return everything up to that slice, with its profiles if they were recorded."""
        self._snapshots = [
            s
            for s in self._snapshots
            if self._is_kept(s.step, s.time, s.density, state) or s.step == state.step
        ]
        steps, times, _, starts, points = zip(*self._snapshots, strict=True)
        variables = {
            name: Variable(("time",), Column(self._rows, self._width, k), meaning)
            for k, (name, meaning) in enumerate(self._series.items())
        }
        if radii := self._spacetime.parameters.output.radii:
            variables["radius"] = Variable(("radius",), np.array(radii), "areal radius")
        for name, columns in self._probed.items():
            dimensions = ("time", "radius") if isinstance(columns, slice) else ("time",)
            meaning = name.replace("_at_radius", " at areal radius").replace("_at_", " on the ")
            variables[name] = Variable(
                dimensions, Column(self._rows, self._width, columns), meaning
            )
        variables |= self._surface_variables(state.step)
        variables["snapshot"] = Variable(("snapshot",), np.array(times), "coordinate time")
        variables["snapshot_step"] = Variable(("snapshot",), np.array(steps), "index into time")
        tables = list(zip(starts, points, strict=True))
        row = 0
        for name, meaning in self._profiles.items():
            axes = ("snapshot", *["angle"] * len(rays := self._rays[name]), "point")
            variables[name] = Variable(axes, Ragged(self._tables, tables, row, rays), meaning)
            row += math.prod(rays)
        return variables
