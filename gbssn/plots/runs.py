"""One evolution: of a spacetime, or of a user's system."""

import math
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from ..io.result import Result
from ..numerics.arrays import Array
from ..spacetime.roles import stored_roles
from .style import central, literal, log_scale, panels, positive


def _density_map(figure: Figure, axes: Any, run: Result) -> None:
    r, density, times = run["r"], run["density"], run["snapshot"]
    axes.set(xlabel="$r$", ylabel="$t$", title=r"energy density $\rho$")
    peak = np.nanmax(density)
    if len(times) < 2 or not peak > 0:
        axes.text(0.5, 0.5, "nothing to show", ha="center", transform=axes.transAxes)
        return
    peaks = np.nanmax(density, axis=1)
    outer = 1.1 * r[density > 1e-3 * peaks.min()].max()
    radii = np.linspace(0, min(outer, 3 * r[0][density[0] > 1e-3 * peaks[0]].max()), 600)
    picture = [np.interp(radii, x[x == x], row[x == x]) for x, row in zip(r, density, strict=True)]
    scale = LogNorm(floor := max(1e-3 * peaks[0], 1e-300), peak, clip=True)
    mesh = axes.pcolormesh(
        radii,
        times,
        np.maximum(picture, floor),
        norm=scale,
        cmap="magma",
        shading="gouraud",
        rasterized=True,
    )
    figure.colorbar(mesh, ax=axes)


def run_figure(run: Result) -> Figure:
    figure, (field, lapse, density, constraints) = panels(2, 2)
    figure.suptitle(literal(f"{run.outcome}: {run.reason}", 100))
    roles = stored_roles(run)
    shown = [observable for observable in roles.observables if observable.name in roles.matter]
    for observable in shown:
        field.plot(run["proper_time"], run[observable.series], label=central(observable))
    if len(shown) > 1:
        field.legend()
    field.set(xlabel="central proper time $T$", ylabel=central(shown[0]), title="central field")
    lapse.plot(run["time"], run["central_lapse"])
    lapse.set(xlabel="$t$", ylabel=r"$\alpha(0)$", title="central lapse")
    _density_map(figure, density, run)
    for name in roles.constraints:
        if (norms := run[f"{name}_norm"]).max() > 0:
            constraints.plot(run["time"], positive(norms), label=name)
    constraints.set(xlabel="$t$", ylabel="root mean square", title="constraints")
    if constraints.lines:
        top = max(np.nanmax(line.get_ydata()) for line in constraints.lines)
        constraints.set(yscale="log", ylim=(1e-12 * top, 10 * top))
        constraints.legend()
    return figure


def _curves(axes: Any, x: Array, values: Array, label: str | None = None) -> None:
    """Of complex values, the size."""
    axes.plot(x, abs(values) if np.iscomplexobj(values) else values, label=label)


def solution_figure(solution: Result) -> Figure:
    """Snapshots at five times, or the first five modes; and each series."""
    first = "t" if solution.kind == "solution" else "eigenvalue"
    axes_names = (first, solution.coordinate, "step_time")
    names = [name for name in solution.keys() if name not in axes_names][:12]  # noqa: SIM118
    columns = min(len(names), 3)
    figure, all_axes = panels(math.ceil(len(names) / columns), columns)
    x, labels = solution[solution.coordinate], solution[first]
    last = len(labels) - 1 if first == "t" else min(len(labels) - 1, 4)
    shown = np.unique(np.linspace(0, last, 5 if len(labels) else 0).round().astype(int))
    for axes, name in zip(all_axes, names, strict=False):
        values = solution[name]
        axes.set(ylabel=literal(f"|{name}|" if np.iscomplexobj(values) else name))
        if values.ndim == 1:
            _curves(axes, solution["step_time"], values)
            axes.set(xlabel="$t$")
            continue
        for k in shown:
            label = f"${'t' if first == 't' else 'λ'}$ = {labels[k]:.3g}"
            _curves(axes, x[k] if x.ndim > 1 else x, values[k], label)
        axes.set(xlabel=literal(solution.coordinate))
        finite = x[-1] if x.ndim > 1 else x[np.isfinite(x)]
        if np.ptp(finite) > 300 * np.median(abs(finite)) and finite.min() >= 0:
            log_scale(axes, "x")
    for axes in all_axes[len(names) :]:
        axes.set_axis_off()
    if len(labels) > 1 or (first != "t" and len(labels)):
        all_axes[0].legend()
    return figure
