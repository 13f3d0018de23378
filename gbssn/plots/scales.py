"""The ranges and scales that suit a run: linear, or logarithmic about its accumulation point."""

from functools import cached_property
from typing import Any

import numpy as np

from ..critical.accumulation import focus
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.measure.causal import CausalStructure
from ..spacetime.measure.history import History
from ..spacetime.roles import is_universe, stored_roles
from .labels import moduli, modulus_name
from .style import positive_or_nan, set_signed_log_scale
from .view import Range, View


class _HistoryWithModuli(History):
    """A run's profiles, together with the modulus of each complex field."""

    def table(self, name: str) -> Array:
        if parts := moduli(self.roles).get(name):
            return np.asarray(np.hypot(*map(super().table, parts)))
        return super().table(name)


class PlottedRun:
    """A run, together with its legend label and the ranges and scales on which it is drawn."""

    def __init__(self, run: Result, view: View, label: str = "") -> None:
        self.run, self.view, self.label, self.roles = run, view, label, stored_roles(run)
        self.accumulation = focus(run)  # It is None unless the run is near the threshold.
        self.expands = run.kind == "run" and is_universe(run)

    @cached_property
    def history(self) -> History:
        return _HistoryWithModuli(self.run)

    @cached_property
    def causal(self) -> CausalStructure:
        return CausalStructure(self.history)

    @property
    def main_field(self) -> str:
        """The matter's field, or its modulus if it is complex. In a vacuum it is the lapse."""
        roles = self.roles
        return modulus_name(roles.echoing.name, roles) if roles.has_matter else roles.lapse

    @cached_property
    def radii(self) -> Array:
        """The radius by time and grid point. Points inside a throat get the throat's radius."""
        history = self.history
        if not self.view.is_areal:
            return np.broadcast_to(history.r, (len(history.times), len(history.r)))
        return np.fmin.accumulate(history.table("areal_radius")[:, ::-1], axis=1)[:, ::-1]

    @property
    def radius_label(self) -> str:
        return "areal radius $R$" if self.view.is_areal else "coordinate radius $r$"

    @property
    def radius_scale(self) -> str:
        """The scale of the radial axis, which by default is logarithmic if the scales change."""
        includes_zero = self.view.xlim and self.view.xlim[0] <= 0
        is_logarithmic = (self.accumulation or self.expands) and not includes_zero
        return self.view.xscale or ("log" if is_logarithmic else "linear")

    @property
    def radius_range(self) -> Range:
        """The range of the radial axis, which by default ends just beyond the initial data."""
        if self.view.xlim:
            return self.view.xlim
        scales, history = self.run.notes["scales"], self.history
        outer = 1.1 * float(np.interp(scales["extent"], history.r, self.radii[0]))
        if self.expands:  # The sound wave that leaves the fluctuation stays within 1/H.
            reach = 1 / self.run["hubble_rate"][-1]
            reach /= 1 if self.view.is_areal else self.run["scale_factor"][-1]
            outer = 2 * max(reach, scales["extent"])
        if self.radius_scale == "linear":
            return 0.0, outer
        if self.expands:
            smallest_hole = np.fmin.reduce(positive_or_nan(self.run["horizon_mass"]))
            return float(np.fmin(smallest_hole / 2, scales["width"] / 10)), outer
        length = self.accumulation.length if self.accumulation else 0.1 * scales["width"]
        areal = np.maximum.accumulate(history.table("areal_radius"), axis=1)
        return float(self.radii[areal >= length / 3].min()), outer

    def step_times(self, from_accumulation: bool) -> Array:
        """Return the time of each step: t, or the proper time from the accumulation point."""
        if from_accumulation and self.accumulation:
            return np.asarray(self.run["proper_time"] - self.accumulation.proper_time)
        return np.asarray(self.run["time"])


def plotted_runs(runs: list[Result], view: View) -> list[PlottedRun]:
    """Return the runs of one figure, each with its legend label."""
    labelled = zip(runs, view.legend_labels, strict=True)
    return [PlottedRun(run, view, label) for run, label in labelled]


def set_time_axis(axes: Any, runs: list[PlottedRun], from_accumulation: bool) -> None:
    """Label the time axis. Time from the accumulation point is logarithmic on both sides."""
    axes.set_xlabel(r"central proper time $T - T^\star$" if from_accumulation else "$t$")
    if from_accumulation:
        times = np.concatenate([plotted.step_times(True) for plotted in runs])
        finest = min(plotted.accumulation.length for plotted in runs if plotted.accumulation)
        limits = (np.nanmin(times), max(np.nanmax(times), finest))
        set_signed_log_scale(axes, "x", 10 * finest, limits)
