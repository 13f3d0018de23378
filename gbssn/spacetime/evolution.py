"""Steps of one spacetime. Each is a continuous function of the state, and of nothing else."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Self

import numpy as np

from ..errors import NumericalError
from ..numerics.integrators import INTEGRATORS
from ..numerics.newton import solve_constraints
from ..numerics.problem import Problem
from ..parameters.model import Parameters
from .initial import initial_data
from .kernels import evolution_kernel, kernel_parameters
from .outcome import Judge, Verdict
from .reading import Instruments, Reading
from .state import Scales, State, peak_ricci, proper_step

_STEP_ANGLE = {2: 0.03, 4: 0.1}  # radians of the fastest change a step, by the integrator's order
_WAVE_PACE = 2.2  # that of a pulse of unit width in flat space


class Spacetime:
    def __init__(self, parameters: Parameters, scales: Scales) -> None:
        self.parameters, self.scales = parameters, scales
        self.kernel = evolution_kernel(parameters)
        self.judge = Judge(parameters, scales)
        self._integrator = INTEGRATORS[parameters.scheme.integrator]
        self._angle = (
            _STEP_ANGLE[self._integrator.order]
            * scales.layout.coarseness
            * parameters.time.step_scale
        )
        self._instruments: dict[int, Instruments] = {}

    @classmethod
    def begin(cls, parameters: Parameters) -> tuple[Self, State]:
        data = initial_data(parameters)
        scales = Scales(data.layout, data.extent, data.width, data.star_frequency, data.adm_mass)
        draft, nothing = cls(parameters, scales), np.zeros(data.layout.size)
        u = np.array([data.fields.get(name, nothing) for name in draft.kernel.fields])
        u = solve_constraints(draft.instruments(u.shape[1]).problem, u)
        return cls(parameters, replace(scales, swing=draft.read(State(u)).swing)), State(u)

    @property
    def eta(self) -> float:
        """1/(2 M_ADM) unless given. For nearly empty space, a large finite value stands in."""
        if self.parameters.gauge.eta is not None:
            return self.parameters.gauge.eta
        return 1 / (2 * max(self.scales.adm_mass, 1e-6 * self.scales.width))

    def instruments(self, size: int) -> Instruments:
        if size not in self._instruments:
            if len(self._instruments) > 1:  # each holds a factorization
                del self._instruments[next(iter(self._instruments))]
            values = kernel_parameters(self.parameters) | {"eta": self.eta}
            problem = Problem(self.kernel, self.scales.layout.grid(size), values)
            self._instruments[size] = Instruments(problem, self.scales.extent)
        return self._instruments[size]

    def read(self, state: State) -> Reading:
        return Reading(self.instruments(state.u.shape[1]), state.u)

    def regridded(self, state: State, size: int) -> State:
        if size == state.u.shape[1]:
            return state
        layout = self.scales.layout
        old, new = layout.grid(state.u.shape[1]), layout.grid(size)
        parities = np.array(
            [-1.0 if entry.parity == "odd" else 1.0 for entry in self.kernel.inputs]
        )
        inner = old.interpolate(state.u, layout.x_of(new.r[:-1], len(old)), parities)
        return state._replace(u=np.ascontiguousarray(np.hstack([inner, state.u[:, -1:]])))

    def size_for(self, state: State, reading: Reading) -> int:
        """The grid that the next step needs. A puncture is left unresolved on purpose."""
        if reading.horizon:
            return state.u.shape[1]
        curvature = max(8 * math.pi * reading.greatest("density"), self.scales.width**-2)
        length = curvature**-0.5 / max(reading.central("radial_scale"), 1e-100)
        return self.scales.layout.size_for(state.u.shape[1], length)

    def time_step(self, reading: Reading) -> float:
        pace = reading.greatest("pace_squared") + (_WAVE_PACE / self.scales.width) ** 2
        if self._integrator.is_linearized:  # stable only while its Jacobian stays nearly true
            pace += reading.greatest("drift_squared") / 4
        return self.parameters.time.step or self._angle / math.sqrt(pace)

    def advance(self, state: State, reading: Reading, size: int | None = None) -> State:
        """One step, on a grid of `size` points if that is given."""
        dt, time = self.time_step(reading), state.time
        end = self.judge.end
        if last := time + dt * (1 + 1e-9) >= end:
            dt = end - time
        start = self.regridded(state, size or self.size_for(state, reading)).u
        instruments = self.instruments(start.shape[1])
        u = self._integrator.step(instruments.problem, start, time, dt)
        lapse, ricci = reading.central("alpha"), reading.central("ricci")
        new_lapse = float(u[instruments.field["alpha"], :3].dot(instruments.origin))
        elapsed = proper_step(state, dt, lapse, new_lapse)
        return State(
            u,
            step=state.step + 1,
            time=end if last else time + dt,
            proper_time=state.proper_time + elapsed,
            proper_step=elapsed,
            time_step=dt,
            time_step_2=state.time_step,
            lapse_2=lapse,
            lapse_3=state.lapse_2,
            ricci_1=ricci,
            ricci_2=state.ricci_1,
            peak_ricci=peak_ricci(state, ricci),
            peak_density=max(state.peak_density, reading.greatest("density")),
            peak_field=self.judge.field_size(state, reading),
            dispersal_time=self.judge.dispersal_time(state, reading),
            horizon_time=min(state.horizon_time, time if reading.horizon else math.inf),
        )

    def history(self, state: State) -> Iterator[tuple[State, Reading, Verdict | None]]:
        """Every slice from `state` on. The last one, and only that, comes with a verdict."""
        while True:
            reading = self.read(state)
            verdict = self.judge.verdict(state, reading)
            if verdict is None:
                try:
                    following = self.advance(state, reading)
                except NumericalError as error:
                    verdict = self.judge.failure(str(error))
            yield state, reading, verdict
            if verdict:
                return
            state = following
