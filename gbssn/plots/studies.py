"""Convergence tests and sweeps."""

import numpy as np
from matplotlib.figure import Figure

from ..errors import InputError
from ..io.result import Result
from ..spacetime.roles import stored_roles
from .style import COLOURS, literal, log_scale, panels

_MOST_CURVES = 12


def _group(name: str, test: Result) -> str:
    if "roles" not in test._notes:  # of a user's own setup
        return "residuals" if name.startswith("residual_") else "fields"
    roles = stored_roles(test)
    if name.startswith(("einstein_", "wave_", "conservation_")):
        return "covariant residuals"
    if name in ("adm_mass", *roles.conserved):
        return "conservation"
    return "constraints" if name in roles.constraints else "fields"


def convergence_figure(test: Result) -> Figure:
    measured = {name: order for name, order in test.orders.items() if order is not None}
    grouped = {name: _group(name, test) for name in measured}
    groups = list(dict.fromkeys(grouped.values())) or ["fields"]
    figure, all_axes = panels(*((2, 2) if len(groups) > 2 else (1, len(groups))), size=(5.4, 3.4))
    figure.suptitle(
        f"{', '.join(map(str, test.points))} points; the legends give the order over space and time"
    )
    for axes, group in zip(all_axes, groups, strict=False):
        for k, name in enumerate(name for name in measured if grouped[name] == group):
            with np.errstate(divide="ignore", invalid="ignore"):
                order = np.log2(test[name][1] / test[name][2])
            axes.plot(
                test["time"],
                order,
                "-" if k < len(COLOURS) else "--",
                label=f"{name}: {measured[name]:.2f}",
            )
        axes.axhline(test.design_order, color="grey", lw=0.6, zorder=0)
        axes.set(xlabel="$t$", ylabel="order", title=group, ylim=(0, test.design_order + 2))
        if measured:
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def sweep_figure(table: Result) -> Figure:
    if not table.done:
        raise InputError(f"{table.path} has no finished member to draw")
    peak = stored_roles(table).scaling.peak if "roles" in table._notes else ""
    wanted = ["p_low", "gamma", "echo_period"]
    if table.job == "evolve":
        own = [name for name in table.keys() if name.startswith("max_")]  # noqa: SIM118
        wanted = [peak, "horizon_mass", "adm_mass"] if peak else [*own[:2], "time"]
    names = [n for n in wanted if n in table and np.isfinite(table[n]).any()] or ["failed"]
    figure, all_axes = panels(1, len(names))
    across = max(table.swept, key=lambda key: len(set(map(str, table[key]))))
    x = table[across]
    x = np.array([literal(value, 20) for value in x]) if x.dtype == object else x
    columns = [[f"{key} = {value}" for value in table[key]] for key in table.swept if key != across]
    curves = np.array([", ".join(parts) for parts in zip(*columns, strict=True)] or [""] * len(x))
    for axes, name in zip(all_axes, names, strict=True):
        for curve in list(dict.fromkeys(curves))[: 10 * _MOST_CURVES]:
            axes.plot(
                x[curves == curve], table[name][curves == curve], "o-", ms=3.5, label=literal(curve)
            )
        for value in x[table["failed"] > 0][:200]:
            axes.axvline(value, color=COLOURS[1], lw=0.5, ls=":")
        axes.set(xlabel=across, ylabel=name)
        if name == peak:
            log_scale(axes)
    if 1 < len(set(curves)) <= _MOST_CURVES:
        all_axes[0].legend()
    figure.suptitle(f"{table.done} members; {table.failed} failed (dotted)")
    return figure
