"""The solutions and modes of a user's own system."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..io.result import Result
from ..numerics.arrays import Array
from .style import DASHES, Drawing, adjust, curve, in_turn, log_scale, look, named_panels
from .view import View
from .words import distinct, joined, literal


def _names(solution: Result, view: View) -> list[str]:
    axes = ("t" if solution.kind == "solution" else "eigenvalue", solution.coordinate, "step_time")
    names = [name for name in solution.keys() if name not in axes]  # noqa: SIM118
    if unknown := [name for name in view.fields or () if name not in names]:
        raise InputError(f'there is no field "{unknown[0]}"; there are {", ".join(names)}')
    return list(view.fields or names[:12])


def _rows(solution: Result, view: View) -> dict[int, str]:
    """Five snapshots, those nearest the chosen times, or the first five modes; with labels."""
    if solution.kind == "modes":
        return {k: f"$λ$ = {value:.3g}" for k, value in enumerate(solution["eigenvalue"][:5])}
    times = solution["t"]
    rows = np.linspace(0, len(times) - 1, 5).round().astype(int)
    rows = np.unique([abs(times - time).argmin() for time in view.times] if view.times else rows)
    labels = [f"$t$ = {text}" * (len(times) > 1) for text in distinct(times[rows].tolist())]
    return dict(zip(rows.tolist(), labels, strict=True))


def _size(values: Array) -> Array:
    return abs(values) if np.iscomplexobj(values) else values


def _panel(axes: Any, solution: Result, name: str, view: View, which: int) -> None:
    values, x, own = solution[name], solution[solution.coordinate], view.named()[which]
    axes.set(ylabel=literal(f"|{name}|" if np.iscomplexobj(values) else name))
    if values.ndim == 1:
        curve(axes, own or name, solution["step_time"], _size(values), **look(which))
        axes.set(xlabel="$t$")
        return
    for k, (row, label) in enumerate((rows := _rows(solution, view)).items()):
        style = in_turn(k, len(rows)) | {"linestyle": DASHES[which % len(DASHES)]}
        label, points = joined(own, label), x[row] if x.ndim > 1 else x
        curve(axes, label.replace("$", "") or name, points, _size(values[row]), label, **style)
    axes.set(xlabel=literal(solution.coordinate))
    finite = x[-1] if x.ndim > 1 else x[np.isfinite(x)]
    if np.ptp(finite) > 300 * np.median(abs(finite)) and finite.min() >= 0:
        log_scale(axes, "x")


def profiles(solutions: list[Result], view: View) -> Drawing:
    names = _names(solutions[0], view)
    figure, all_axes = named_panels(names, view)
    for which, solution in enumerate(solutions):
        for axes, name in zip(all_axes, _names(solution, View(fields=names)), strict=True):
            _panel(axes, solution, name, view, which)
    for axes in all_axes:
        adjust(axes, view)
    figure.legend_below(*all_axes)
    figure.entitle("")
    return figure
