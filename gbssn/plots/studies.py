"""Figures of convergence tests and sweeps."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.roles import stored_roles
from .labels import column_label, escaped, joined, label_of
from .style import (
    COLOURS,
    Drawing,
    curve,
    curve_style,
    marker_style,
    named_panels,
    set_log_scale,
)
from .view import View

_MAX_LEGEND_ENTRIES = 12


def _panel_name(name: str, test: Result) -> str:
    """Return the panel of a convergence figure to which a quantity belongs."""
    if "roles" not in test.notes:  # This is a test of a user's own `Setup`.
        return "residuals" if name.startswith("residual_") else "fields"
    roles = stored_roles(test)
    if name.startswith(("einstein_", "wave_", "conservation_", "continuity")):
        return "covariant residuals"
    if name in ("adm_mass", *roles.conserved):
        return "conservation"
    return "constraints" if name in roles.constraints else "fields"


def orders(tests: list[Result], view: View) -> Drawing:
    """Draw the measured convergence order of each quantity against time."""
    test = tests[0]
    measured = [name for name, order in test.orders.items() if order is not None]
    names = view.checked_fields(measured, "quantity") or measured
    grouped = {name: _panel_name(name, test) for name in names}
    groups = list(dict.fromkeys(grouped.values())) or ["fields"]
    figure, all_axes = named_panels(groups, view, (5.4, 3.4))
    for axes, group in zip(all_axes, groups, strict=True):
        for name in (name for name in grouped if grouped[name] == group):
            with np.errstate(divide="ignore", invalid="ignore"):
                order = np.log2(test[name][1] / test[name][2])
            label = f"{escaped(name)}: {test.orders[name]:.2f}"
            curve(axes, name, test["time"], order, label)
        axes.axhline(test.design_order, color="grey", lw=0.6, zorder=0)
        axes.set(
            xlabel="$t$", ylabel="convergence order", title=group, ylim=(0, test.design_order + 2)
        )
        if measured:
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    points = ", ".join(map(str, test.points))
    return figure.finish(
        f"Grids of {points} points; the legends give the order over space and time"
    )


def lacks_members(table: Result) -> str | None:
    """Return why a sweep has no results to draw, or None if it has some."""
    return None if table.done else "none of its members has finished"


def _has_numbers(table: Result, name: str) -> bool:
    """Return whether a sweep has a column of this name with a finite number in it."""
    return name in table and table[name].dtype != object and bool(np.isfinite(table[name]).any())


def lacks_radii(table: Result) -> str | None:
    """Return why a sweep has no stellar radii, or None if it has them."""
    has_radii = table.job == "initial" and _has_numbers(table, "radius")
    return None if has_radii else "it has no radii, which come from a sweep with --job initial"


def _abscissa(table: Result) -> str:
    """Return the swept parameter that has the most values, which goes on the x axis."""
    return str(max(table.swept, key=lambda key: len(set(map(str, table[key])))))


def _draw_members(axes: Any, table: Result, table_label: str, x: Array, y: Array) -> None:
    """Draw one curve for each combination of the other swept parameters."""
    others = [key for key in table.swept if key != _abscissa(table)]
    settings = [[f"{key} = {value}".removesuffix(".0") for value in table[key]] for key in others]
    labels = np.array([joined(table_label, *(s[k] for s in settings)) for k in range(len(x))])
    unique_labels = list(dict.fromkeys(labels))[: 10 * _MAX_LEGEND_ENTRIES]
    for label in unique_labels:
        k = sum(bool(line.get_gid()) for line in axes.lines)
        shown = escaped(label) if len(unique_labels) <= _MAX_LEGEND_ENTRIES else ""
        chosen, style = labels == label, marker_style(k) | curve_style(k)
        curve(axes, label or "members", x[chosen], y[chosen], shown, **style)


def _finish(figure: Drawing, tables: list[Result]) -> Drawing:
    """Finish the figure of some sweeps. Its title gives the number of failed members, if any."""
    done, failed = (sum(table.summary[n] for table in tables) for n in ("done", "failed"))
    return figure.finish(f"{failed} of {done} members failed" if failed else "", shared_legend=True)


def members(tables: list[Result], view: View) -> Drawing:
    """Draw columns of sweeps against the swept parameter, and mark the members that failed."""
    first = tables[0]
    roles = stored_roles(first) if "roles" in first.notes else None
    peak = roles.scaling.peak if roles else ""
    numeric_columns = [name for name in first.variables if _has_numbers(first, name)]
    maxima = [name for name in numeric_columns if name.startswith("max_")]
    defaults = {
        "search": ["compaction_threshold", "p_low", "gamma", "echo_period", "mass_prefactor"],
        "echoes": ["echo_period", "gamma"],
        "initial": ["adm_mass", "charge", "compactness", "compaction"],
        "evolve": [peak, "horizon_mass", "adm_mass", "mass_over_horizon_mass"]
        if peak
        else [*maxima[:2], "time"],
    }
    available = [name for name in defaults[first.job] if name in numeric_columns]
    names = view.checked_fields(numeric_columns, "quantity") or available or ["failed"]
    figure, all_axes = named_panels(names, view)
    for table, label in zip(tables, view.legend_labels, strict=True):
        if (abscissa := _abscissa(table)) != _abscissa(first):
            raise InputError(
                f"these sweeps vary different parameters: {_abscissa(first)} and {abscissa}"
            )
        x = table[abscissa]
        x = np.array([escaped(value, 20) for value in x]) if x.dtype == object else x
        for axes, name in zip(all_axes, names, strict=True):
            if _has_numbers(table, name):
                _draw_members(axes, table, label, x, table[name])
            for value in x[table["failed"] > 0][:200]:
                axes.axvline(value, color=COLOURS[1], lw=0.5, ls=":", label="failed")
            axes.set(xlabel=escaped(abscissa), ylabel=column_label(name, roles))
            if name == peak:
                set_log_scale(axes)
    return _finish(figure, tables)


def stars(tables: list[Result], view: View) -> Drawing:
    """Draw the ADM mass of a sequence of stars against their radius and their frequency."""
    names = [
        n for n in ("radius", "star_frequency") if any(_has_numbers(table, n) for table in tables)
    ]
    is_solar = all(_has_numbers(table, "radius_km") for table in tables)
    names = ["radius_km"] if is_solar else names
    figure, all_axes = named_panels(names, view)
    for axes, name in zip(all_axes, names, strict=True):
        for table, label in zip(tables, view.legend_labels, strict=True):
            if _has_numbers(table, name):
                _draw_members(axes, table, label, table[name], table["adm_mass"])
        axes.set(xlabel=label_of(name), ylabel=label_of("adm_mass") + " in $M_\\odot$" * is_solar)
    return _finish(figure, tables)
