"""The time series and the profiles that are recorded of a spacetime."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from ...evolution.driver import Verdict
from ...evolution.recorder import Recorder, Snapshot, stacked
from ...io.store.hdf5 import blocks
from ...io.store.packing import packed
from ...io.store.record import Variable
from ...io.store.result import Result
from ...io.store.spool import Spool
from ...numerics.arrays import Array
from ...numerics.compiled.vectors import instruction_set
from ...parameters.writing import stored
from ..kernels import job_notes
from ..rules.monitor import violation_on_slice
from ..rules.spacetime import Spacetime
from ..state import RunMemory, State
from ..waves.probes import Probes
from .reading import Reading

_IN_MEMORY = 2**22  # Beyond so many bytes, what is recorded waits on disk.
_PROFILES = {
    "areal_radius": "areal radius R",
    "density": "energy density ρ",
    "misner_sharp_mass": "Misner–Sharp mass",
    "expansion": "outgoing null expansion Θ",
    "hamiltonian": "Hamiltonian constraint",
}
_SERIES = {
    "time": "coordinate time",
    "proper_time": "central proper time",
    "time_step": "coordinate time since the last slice",
    "proper_step": "central proper time since the last slice",
    "central_lapse": "α at r = 0",
    "max_density": "largest ρ on the slice",
    "adm_mass": "Misner–Sharp mass at infinity, summed over the matter; its drift is an error",
    "horizon_mass": "Misner–Sharp mass of the outermost apparent horizon",
    "horizon_lapse": "α on that horizon",
    "hamiltonian_share": "the Hamiltonian constraint over the largest size of its terms so far",
    "momentum_share": "the momentum constraint over the largest size of its terms so far",
}
_MEANINGS = {"density": "ρ", "ricci": "four-dimensional Ricci scalar"}
_SURFACES = {"marginal_r": "coordinate radius", "marginal_areal_radius": "areal radius"}


def _declared_series(spacetime: Spacetime, probes: Probes) -> dict[str, Variable]:
    """Return the dimensions and the meaning of each series, in the order of a recorded row."""
    roles, p = spacetime.roles, spacetime.parameters
    numbers = {
        **_SERIES,
        **{f"{n}_norm": f"root mean square of the {n} constraint" for n in roles.constraints},
        **{o.series: f"{_MEANINGS.get(o.name, o.name)} at r = 0" for o in roles.observables},
        **{name: f"conserved {name.replace('_', ' ')}" for name in roles.conserved},
        **spacetime.own_series,
    }
    series = {name: Variable(("time",), None, meaning) for name, meaning in numbers.items()}
    for name, radius in _SURFACES.items():
        series[name] = Variable(("time", "surface"), None, f"{radius} of each marginal surface")
    for name in probes.names if p.output.radii else ():
        series[f"{name}_at_radius"] = Variable(("time", "radius"), None, f"{name} at areal radius")
    on_tube = ("time", "sphere")[: 1 + (len(p.symmetry.tube) > 1)]
    for name in probes.names if p.records_infinity else ():
        series[f"{name}_at_tube"] = Variable(on_tube, None, f"{name} on the tube")
    return series


def _declared_profiles(spacetime: Spacetime) -> dict[str, str]:
    roles, fields = spacetime.roles, spacetime.recorded_fields
    profiles = {"r": "coordinate radius"}
    profiles |= {name: f"matter field {name}" * (name in roles.matter) for name in fields}
    profiles |= _PROFILES
    for observable in roles.observables:
        profiles.setdefault(observable.name, _MEANINGS.get(observable.name, ""))
    return profiles | dict.fromkeys(roles.profiles, "") | dict(spacetime.own_profiles)


def _without_padding(values: Array) -> Array:
    """Return the stored values without the rows of NaN at their end, but keep at least one."""
    is_real = np.isfinite(values).reshape(len(values), -1).any(axis=1)
    return values[: np.flatnonzero(is_real).max(initial=0) + 1]


class RunRecorder(Recorder[RunMemory, Reading]):
    def __init__(self, spacetime: Spacetime, path: Path | None) -> None:
        self._spacetime, self._probes = spacetime, Probes(spacetime.parameters, spacetime.scales)
        self._series = _declared_series(spacetime, self._probes)
        self._profiles = _declared_profiles(spacetime)
        super().__init__(Spool(path, _IN_MEMORY), self._series)

    def _is_kept(self, step: int, time: float, density: float, now: State) -> bool:
        """Return whether the profiles of a slice are still wanted `now`.

        By default the steps between them double as the run goes on, which thins the earlier ones
        too. Light rays always need the profiles of an excision.
        """
        spacetime = self._spacetime
        stride = spacetime.snapshot_stride(step, density, now)
        is_excision = now.memory.hole is not None and time == now.memory.hole.time
        return is_excision or step % (spacetime.parameters.output.profile_every or stride) == 0

    def _add_profiles(self, step: int, time: float, density: float, rows: dict[str, Array]) -> None:
        arrays = {name: [self.spool.put(values.copy())] for name, values in rows.items()}
        self.snapshots.append(Snapshot(step, time, arrays, density))

    def _record_profiles(self, state: State, reading: Reading) -> None:
        if not self.snapshots or self.snapshots[-1].step != state.step:
            stop = self._spacetime.stored_points(reading.indices.grid.r)
            rows = {name: reading.profile(name)[..., :stop] for name in self._profiles}
            rows |= self._spacetime.own_snapshot(reading)
            self._add_profiles(state.step, state.time, reading.greatest("density"), rows)

    def record(self, state: State, reading: Reading) -> None:
        spacetime, horizon, roles = self._spacetime, reading.horizon, self._spacetime.roles
        violation = violation_on_slice(state, reading, spacetime.scales.width)
        row: list[Any] = [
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
            *spacetime.own_values(reading),
            *([s.of(reading.profile(n)) for s in reading.surfaces] for n in ("r", "areal_radius")),
        ]
        if self._probes.names:
            p, samples = spacetime.parameters, self._probes.sample(reading)
            row += samples[:, : len(p.output.radii)].tolist() if p.output.radii else []
            row += self._probes.on_tube(samples).tolist() if p.records_infinity else []
        self.add_row(row)
        if self._is_kept(state.step, state.time, reading.greatest("density"), state):
            self._record_profiles(state, reading)

    def take_over(self, old: Result, step: int) -> None:
        """Copy what a checkpoint recorded before `step`. Whatever it lacks is NaN."""
        kept = {name: variable.values for name, variable in old.variables.items()}
        for name, declared in self._series.items():
            unknown = np.broadcast_to(math.nan, (step, 0)[: len(declared.dimensions)])
            self.take_over_series(name, kept.get(name, unknown), step)
        steps, times = old["snapshot_step"].tolist(), old["snapshot"].tolist()
        densities, unknown = old["max_density"], np.broadcast_to(math.nan, kept["r"].shape)
        for block in blocks(unknown.shape):
            tables = {name: kept.get(name, unknown)[block] for name in self._profiles}
            own = self._spacetime.own_snapshots
            others = {name: kept.get(name, unknown)[block] for name in own}
            for k, (taken, time) in enumerate(zip(steps[block], times[block], strict=True)):
                points = np.isfinite(tables["r"][k])
                rows = {name: table[k][..., points] for name, table in tables.items()}
                rows |= {name: table[k] for name, table in others.items()}
                rows = {name: _without_padding(values) for name, values in rows.items()}
                if taken < step:
                    self._add_profiles(taken, time, densities[taken], rows)

    def _recorded_variables(self, state: State) -> dict[str, Variable]:
        self.snapshots = [
            each
            for each in self.snapshots
            if self._is_kept(each.step, each.time, each.weight, state) or each.step == state.step
        ]
        variables = {
            name: self._series[name]._replace(values=values)
            for name, values in self.series().items()
            if all(values.shape)
        }
        if radii := self._spacetime.parameters.output.radii:
            variables["radius"] = Variable(("radius",), np.array(radii), "areal radius")
        steps, times, *_ = zip(*self.snapshots, strict=True)
        variables["snapshot"] = Variable(("snapshot",), np.array(times), "coordinate time")
        variables["snapshot_step"] = Variable(("snapshot",), np.array(steps), "index into time")
        for name, values in stacked(self.snapshots).items():
            axes = ("snapshot", *["angle"] * (len(values.shape) - 2), "point")
            own = self._spacetime.own_snapshots.get(name)
            variables[name] = (own or Variable(axes, None, self._profiles[name]))._replace(
                values=values
            )
        return variables

    def result(self, state: State, reading: Reading, verdict: Verdict) -> Result:
        self._record_profiles(state, reading)
        spacetime, p = self._spacetime, self._spacetime.parameters
        summary = spacetime.summary(state, reading, verdict)
        variables = self._recorded_variables(state)
        variables |= spacetime.own_variables(variables, reading, summary)
        if p.records_infinity:
            tube = {name: variables[f"{name}_at_tube"].values[:] for name in self._probes.names}
            times = variables["time"].values[:]
            summary, far = spacetime.with_radiation(summary, times, tube)
            variables |= far
        summary |= {"kernel_hash": spacetime.kernel.hash, "instruction_set": instruction_set()}
        notes = job_notes(p, spacetime.kernel) | {
            "state": packed(state._replace(u=np.empty(0)))[0],  # Its fields are stored apart.
            "scales": packed(spacetime.scales)[0],
            "tail_until": spacetime.waves.tail_until,
        }
        return Result("run", summary, stored(p), None, variables, notes, {"state": state.u})
