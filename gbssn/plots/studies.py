"""Figures of convergence tests and sweeps."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.roles import stored_roles
from .labels import column_label, joined, label_of, literal
from .style import COLOURS, Drawing, adjust, curve, dots, log_scale, look, named_panels
from .view import View

_MOST_CURVES = 12


def _group(name: str, test: Result) -> str:
    if "roles" not in test._notes:  # This is a test of a user's own `Setup`.
        return "residuals" if name.startswith("residual_") else "fields"
    roles = stored_roles(test)
    if name.startswith(("einstein_", "wave_", "conservation_")):
        return "covariant residuals"
    if name in ("adm_mass", *roles.conserved):
        return "conservation"
    return "constraints" if name in roles.constraints else "fields"


def orders(tests: list[Result], view: View) -> Drawing:
    test = tests[0]
    measured = [name for name, order in test.orders.items() if order is not None]
    grouped = {
        name: _group(name, test) for name in view.checked_fields(measured, "quantity") or measured
    }
    groups = list(dict.fromkeys(grouped.values())) or ["fields"]
    figure, all_axes = named_panels(groups, view, (5.4, 3.4))
    for axes, group in zip(all_axes, groups, strict=True):
        for k, name in enumerate(name for name in grouped if grouped[name] == group):
            with np.errstate(divide="ignore", invalid="ignore"):
                order = np.log2(test[name][1] / test[name][2])
            label = f"{literal(name)}: {test.orders[name]:.2f}"
            curve(axes, name, test["time"], order, label, **look(k))
        axes.axhline(test.design_order, color="grey", lw=0.6, zorder=0)
        axes.set(
            xlabel="$t$", ylabel="convergence order", title=group, ylim=(0, test.design_order + 2)
        )
        adjust(axes, view)
        if measured:
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    points = ", ".join(map(str, test.points))
    return figure.finish(f"{points} points; the legends give the order over space and time")


def lacks_members(table: Result) -> str | None:
    return None if table.done else "it has no finished member"


def _has(table: Result, name: str) -> bool:
    return name in table and table[name].dtype != object and bool(np.isfinite(table[name]).any())


def lacks_radii(table: Result) -> str | None:
    has_radii = table.job == "initial" and _has(table, "radius")
    return None if has_radii else "it has no radii, which come from a sweep with --job initial"


def _across(table: Result) -> str:
    """Return the swept key with the most values. Each combination of the others is a curve."""
    return str(max(table.swept, key=lambda key: len(set(map(str, table[key])))))


def _curves(axes: Any, table: Result, own: str, x: Array, y: Array) -> None:
    others = [key for key in table.swept if key != _across(table)]
    labels = np.array(
        [joined(own, *(f"{key} = {value}" for key, value in zip(others, row, strict=True)))
         for row in zip(*(table[key] for key in others), strict=True)] or [own] * len(x)
    )  # fmt: skip
    distinct = list(dict.fromkeys(labels))[: 10 * _MOST_CURVES]
    for label in distinct:
        k = sum(bool(line.get_gid()) for line in axes.lines)
        shown = literal(label) if len(distinct) <= _MOST_CURVES else ""
        chosen = labels == label
        curve(axes, label or "members", x[chosen], y[chosen], shown, **dots(k) | look(k))


def _finished(figure: Drawing, tables: list[Result]) -> Drawing:
    for axes in figure.axes:
        adjust(axes, figure.view)
    done, failed = (sum(table.summary[n] for table in tables) for n in ("done", "failed"))
    return figure.finish(f"{failed} of {done} members failed" if failed else "", *figure.axes)


def members(tables: list[Result], view: View) -> Drawing:
    first = tables[0]
    roles = stored_roles(first) if "roles" in first._notes else None
    peak = roles.scaling.peak if roles else ""
    numbers = [name for name in first.keys() if _has(first, name)]  # noqa: SIM118
    own = [name for name in numbers if name.startswith("max_")]
    usual = {
        "search": ["p_low", "gamma", "echo_period"],
        "initial": ["adm_mass", "charge", "compactness"],
        "evolve": [peak, "horizon_mass", "adm_mass"] if peak else [*own[:2], "time"],
    }
    names = (
        view.checked_fields(numbers, "quantity")
        or [n for n in usual[first.job] if n in numbers]
        or ["failed"]
    )
    figure, all_axes = named_panels(names, view)
    for table, label in zip(tables, view.named(), strict=True):
        if (across := _across(table)) != _across(first):
            raise InputError(f"these sweeps go over different keys: {_across(first)} and {across}")
        x = table[across]
        x = np.array([literal(value, 20) for value in x]) if x.dtype == object else x
        for axes, name in zip(all_axes, names, strict=True):
            if _has(table, name):
                _curves(axes, table, label, x, table[name])
            for value in x[table["failed"] > 0][:200]:
                axes.axvline(value, color=COLOURS[1], lw=0.5, ls=":", label="failed")
            axes.set(xlabel=literal(across), ylabel=column_label(name, roles))
            if name == peak:
                log_scale(axes)
    return _finished(figure, tables)


def stars(tables: list[Result], view: View) -> Drawing:
    names = [n for n in ("radius", "star_frequency") if any(_has(table, n) for table in tables)]
    figure, all_axes = named_panels(names, view)
    for axes, name in zip(all_axes, names, strict=True):
        for table, label in zip(tables, view.named(), strict=True):
            if _has(table, name):
                _curves(axes, table, label, table[name], table["adm_mass"])
        axes.set(xlabel=label_of(name), ylabel=label_of("adm_mass"))
    return _finished(figure, tables)
