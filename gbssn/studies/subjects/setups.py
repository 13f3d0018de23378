"""A user's own `Setup`, or the `Threshold` of one, as the subject of a study."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np

from ...critical.search.job import search
from ...critical.search.thresholds import Threshold
from ...errors import InputError
from ...evolution.grids import resolution
from ...evolution.state import State
from ...io.store.fingerprints import value_digest
from ...io.store.notes import Notes
from ...io.store.record import plain
from ...io.store.result import Result
from ...numerics.arrays import Array
from ...numerics.grids.interpolation import resample
from ...numerics.kernel import Kernel
from ...numerics.linear.mode_checks import FinerGrid, interpolated
from ...numerics.linear.spectrum import jacobian_matrix
from ...numerics.stepping.across_time import diagnostics_at
from ...parameters.model import Parameters
from ...parameters.reading import changed
from ...toolkit.domains import cells_of, problem_on, with_cells
from ...toolkit.residuals import residual_kernel
from ...toolkit.rules import Rules
from ...toolkit.setups import Setup, stored_job
from ...toolkit.values import as_complex, by_name, face_values, real
from .subject import (
    FINER_FOR_MODES,
    SAMPLED_TIMES,
    Axes,
    ConvergenceTest,
    Linearized,
    Measured,
    Subject,
    checked_axes,
)


@dataclass(frozen=True)
class SetupSubject(Subject):
    setup: Setup
    threshold: Threshold | None = None  # With this, each member of a sweep is a search.

    @property
    def kernel(self) -> Kernel:
        return self.setup.kernel

    @property
    def values(self) -> dict[str, Any]:
        return self.setup.values

    @property
    def wall_limit_seconds(self) -> float | None:
        return self.threshold.wall_limit_seconds if self.threshold else None

    @property
    def window(self) -> int:
        return residual_kernel(self.setup.system).order + 1 if self.setup.end else 1

    def changed(self, values: Mapping[str, Any]) -> Self:
        return replace(self, setup=self.setup.changed(values))

    def begin(self) -> tuple[Rules, State[Any]]:
        rules = Rules(self.setup, every_step=True)
        return rules, rules.begin()

    def convergence_test(self, in_time_only: bool) -> ConvergenceTest:
        setup, levels = self.setup, [self.setup.refined(2**k) for k in range(3)]
        if in_time_only:
            if not (setup.step and setup.end):
                raise InputError('refine="time" needs a setup with a step and an end')
            levels = [setup.changed({"step": setup.step / 2**k}) for k in range(3)]
        if setup.step and 0 < setup.end < (fewest := setup.kernel.order + 2) * setup.step:
            raise InputError(f"there is nothing to measure: the run needs at least {fewest} steps")
        levels[-1].layout()  # This refuses a grid that the memory cannot hold.
        rules, start = self.begin()
        places = [along.r for along in rules.grid(start.u.shape[1]).axes]
        setup.warn_of_missing_values()
        residual_kernel(setup.system)  # It is compiled once, before the workers need it.
        count = SAMPLED_TIMES // len(places) ** 2  # A slice of a box has points enough for fewer.
        times = np.linspace(0, setup.end, count + 1)[1:] if setup.end else np.zeros(1)
        steps = (setup.step or 2) / (levels[1].step or 1)
        growth = steps * (1 if in_time_only else 2 ** len(places))
        subjects: list[Subject] = list(map(type(self), levels))
        return ConvergenceTest(subjects, times, places, rules.integrator.order, growth, self)

    def measured(
        self, rules: Rules, start: Any, now: Any, window: list[Any], places: list[Array]
    ) -> Measured:
        """The residuals leave out the points at which boundary conditions replace the equations."""
        u, kernel = now.u, residual_kernel(self.setup.system)
        grid, given = self.setup.layout(kernel).grid(u.shape[1]), rules.problem(u.shape[1]).given
        slices = np.array([np.vstack([state.u, given]) for state in window])
        stored = {e.name: slices[:, k] + e.offset for k, e in enumerate(rules.kernel.inputs)}
        left = np.empty((0, len(grid)))
        if self.setup.end or not rules.kernel.evolved:
            problem = problem_on(kernel, grid, rules.values)
            left = diagnostics_at(problem, now.time, [state.time for state in window], stored)
        rows, inner = np.vstack([u, left]).reshape(-1, *map(len, grid.axes)), []
        for axis, along, at in zip(kernel.axes, grid.axes, places, strict=True):
            finite, margin = np.isfinite(along.r), min(axis.reach + 1, len(at) // 4)
            turned = np.moveaxis(rows[:, finite], 1, -1)  # Each axis in turn becomes the last.
            rows = resample(along.r[finite], turned, at, kernel.order + 2)
            inner.append(slice(margin, len(at) - margin))
        names = [name.replace("/", "_") for name in (*rules.kernel.fields, *kernel.diagnostics)]
        residuals = dict(zip(names[len(u) :], rows[len(u) :, *inner], strict=False))
        return Measured(dict(zip(names, rows[: len(u)], strict=False)), residuals, {})

    def linearized(self) -> Linearized:
        if not self.kernel.evolved:
            raise InputError("the system has no evolution equations, and so no modes")
        rules, start = self.begin()
        problem, u = rules.problem(start.u.shape[1]), start.u
        about = {"largest_rate": abs(problem.mass * problem.residual(u, 0)).max()}
        return Linearized(problem, u, jacobian_matrix(problem, u), about)

    def on_finer_grid(self, coarse: Linearized) -> FinerGrid:
        """Values that exist only at the points are interpolated."""
        setup, problem, kernel = self.setup, coarse.problem, self.kernel
        ratio, domain = FINER_FOR_MODES[len(problem.grid.axes) > 1], setup.grid
        if isinstance(domain, Parameters):
            finer = setup.replaced({"grid": changed(domain, resolution(domain, ratio))})
        else:
            ratio = (cells := math.ceil(ratio * cells_of(domain))) / cells_of(domain)
            finer = setup.replaced({"grid": with_cells(domain, cells)})
        layout, offsets = finer.layout(), np.array([[entry.offset] for entry in kernel.inputs])
        old = np.vstack([coarse.u, problem.given]) + offsets
        axes, least = layout.grid(layout.size).axes, old.min(axis=1, keepdims=True)
        # Beside a jump the polynomial overshoots, and could turn a conductivity negative.
        new = np.maximum(interpolated(old, problem, axes), np.where(least > 0, least / 2, -np.inf))
        rows = zip(kernel.inputs, new.reshape(len(new), *map(len, axes)), strict=True)
        arrays = {
            name: values
            for name, values in as_complex({entry.name: row for entry, row in rows}).items()
            if np.ndim(setup.initial.get(name, 0)) or name in face_values(kernel)
        }
        fine = SetupSubject(finer.replaced({"initial": {**setup.initial, **arrays}})).linearized()
        return FinerGrid(problem, fine.problem, fine.matrix, ratio)

    def checked_sweep(self, over: Mapping[Any, Any], job: str) -> tuple[Axes, str]:
        if job == "search" and not self.threshold:
            raise InputError("a sweep of searches takes a Threshold, in place of the Setup")
        if job == "echoes" or (job == "initial" and not self.threshold):
            raise InputError(f"a sweep with the job {job} takes Parameters, in place of the Setup")
        tuned = self.threshold.parameter if self.threshold else None
        axes = checked_axes(by_name(over, "over"), len(over), tuned)
        axes = {key: [real(value, key) for value in values] for key, values in axes.items()}
        first = self.changed({key: values[0] for key, values in axes.items()})
        for key, values in axes.items():
            for value in values:
                first.changed({key: value})
        return axes, "search" if self.threshold else job

    def earlier_sweep(self, path: Path | None, axes: Axes, job: str) -> tuple[Result | None, Notes]:
        first = self.setup.changed({key: values[0] for key, values in axes.items()})
        if threshold := self.threshold:
            identity = replace(threshold, setup=first).checked().identity()
            identity |= {
                "search's tolerance": threshold.tolerance,
                "scaling": plain(threshold.scaling),
            }
        else:
            identity = first.identity()
            first.warn_of_missing_values()
        inputs = {"the setup's `initial`": value_digest(self.setup.initial)}
        return stored_job(path, "sweep", identity), {"identity": identity, "inputs": inputs}

    def member_summary(self, job: str, errors: bool) -> dict[str, Any]:
        if not self.threshold:
            return dict(plain(Rules(self.setup).outcome()))
        threshold = replace(self.threshold, setup=self.setup, wall_limit_seconds=None)
        return search(threshold, workers=1).summary
