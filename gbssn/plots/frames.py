"""The ranges and scales that suit a run: linear, or logarithmic about its accumulation point."""

from functools import cached_property
from typing import Any

import numpy as np

from ..critical.accumulation import focus
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.measure.causal import CausalStructure
from ..spacetime.measure.history import History
from ..spacetime.roles import stored_roles
from .labels import moduli, or_modulus
from .style import signed_log
from .view import Range, View


class _Profiles(History):
    """A run's profiles, together with the modulus of each complex field."""

    def table(self, name: str) -> Array:
        if parts := moduli(self.roles).get(name):
            return np.asarray(np.hypot(*map(super().table, parts)))
        return super().table(name)


class Frame:
    """A run, together with the ranges and scales on which it is drawn."""

    def __init__(self, run: Result, view: View, label: str = "") -> None:
        self.run, self.view, self.label, self.roles = run, view, label, stored_roles(run)
        self.focus = focus(run)

    @cached_property
    def history(self) -> History:
        return _Profiles(self.run)

    @cached_property
    def causal(self) -> CausalStructure:
        return CausalStructure(self.history)

    @property
    def main_field(self) -> str:
        """The matter's field, or its modulus if it is complex. In a vacuum it is the lapse."""
        roles = self.roles
        return or_modulus(roles.echoing.name, roles) if roles.matter else roles.lapse

    @cached_property
    def radii(self) -> Array:
        """The radius by time and point. What lies beyond a throat is put at the throat."""
        history = self.history
        if not self.view.is_areal:
            return np.broadcast_to(history.r, (len(history.times), len(history.r)))
        return np.fmin.accumulate(history.table("areal_radius")[:, ::-1], axis=1)[:, ::-1]

    @property
    def radius_label(self) -> str:
        return "areal radius $R$" if self.view.is_areal else "coordinate radius $r$"

    @property
    def radius_scale(self) -> str:
        from_zero = self.view.xlim and self.view.xlim[0] <= 0
        return self.view.xscale or ("log" if self.focus and not from_zero else "linear")

    @property
    def radius_range(self) -> Range:
        if self.view.xlim:
            return self.view.xlim
        scales, history = self.run._notes["scales"], self.history
        outer = 1.1 * float(np.interp(scales["extent"], history.r, self.radii[0]))
        if self.radius_scale == "linear":
            return 0.0, outer
        length = self.focus.length if self.focus else 0.1 * scales["width"]
        areal = np.maximum.accumulate(history.table("areal_radius"), axis=1)
        return float(self.radii[areal >= length / 3].min()), outer


def frames_of(runs: list[Result], view: View) -> list[Frame]:
    return [Frame(run, view, label) for run, label in zip(runs, view.named(), strict=True)]


def series_clock(frames: list[Frame], view: View) -> bool:
    """Return whether time is counted from the accumulation point, on a logarithmic axis."""
    return view.xscale != "linear" and all(frame.focus for frame in frames)


def clock(frame: Frame, from_focus: bool) -> Array:
    """Return the time to draw for each step: t, or the proper time from the accumulation point."""
    if from_focus and frame.focus:
        return np.asarray(frame.run["proper_time"] - frame.focus.proper_time)
    return np.asarray(frame.run["time"])


def clock_axis(axes: Any, frames: list[Frame], from_focus: bool) -> None:
    axes.set_xlabel(r"central proper time $T - T^\star$" if from_focus else "$t$")
    if from_focus:
        times = np.concatenate([clock(frame, True) for frame in frames])
        finest = min(frame.focus.length for frame in frames if frame.focus)
        signed_log(axes, "x", 10 * finest, (np.nanmin(times), max(np.nanmax(times), finest)))
