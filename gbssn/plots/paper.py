"""The seven figures of Akbarian & Choptuik (2015), from our own runs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.roles import stored_roles
from .labels import quantity, symbol
from .style import COLOURS, legend, panels, positive
from .thresholds import TO_GO, peak_scaling, time_to_go

SHIFTS = {"zero": r"$\beta = 0$", "gamma-driver": r"$\beta = \beta^G$"}
_LINES = dict(zip(SHIFTS, ("-", "--"), strict=True))
_LN_R = r"$\ln r$"


@dataclass(frozen=True)
class Material:
    """The results that the figures draw. All but the first are given for each shift."""

    convergence: Result
    searches: dict[str, Result]
    subcritical: dict[str, Result]
    supercritical: dict[str, Result]


def _lettered(all_axes: list[Any]) -> None:
    for axes, letter in zip(all_axes, "abcd", strict=True):
        axes.set_title(f"({letter})", loc="left")


def _last_echo(run: Result) -> int:
    """Return the snapshot nearest the accumulation time, where the central density peaks."""
    return int(run["central_density"][run["snapshot_step"]].argmax())


def _profile(run: Result, name: str, snapshot: int | None = None) -> tuple[Array, Array]:
    k = _last_echo(run) if snapshot is None else snapshot
    r = run["r"][k]
    shown = (r > 0.02 / np.sqrt(run.max_central_ricci) / np.exp(2 * run["phi"][k, 0])) & (r < 40)
    return r[shown], run[name][k][shown]


def _until_dispersal(run: Result) -> Array:
    """Return ln(T_f − T), with T_f at the run's end."""
    return np.log(positive(np.append(np.cumsum(run["proper_step"][:0:-1])[::-1], 0)))


def tests(material: Material) -> Figure:
    test = material.convergence
    figure, (a, b, c, d) = panels(2, 2)
    rescaled = {
        "hamiltonian": (a, r"$\|\mathcal{H}\|$"),
        "adm_mass": (b, "$|M(t) - M(0)|$"),
        "einstein_t_r": (d, r"$\|E^t{}_r\|$"),
    }
    for name, (axes, label) in rescaled.items():
        for k, (points, line) in enumerate(zip(test.points, ("-", "--", ":"), strict=True)):
            axes.plot(
                test["time"],
                4**k * test[name][k],
                line,
                label=f"$N = {points}$" + (rf", $\times {4**k}$" if k else ""),
            )
        axes.set(xlabel="$t$", ylabel=label)
        legend(axes)
    for name in ("gamma_rr", "K", "A_thth"):
        label = symbol(quantity(name, stored_roles(test)))
        c.plot(test["time"], test[name][1] / test[name][2], label=label)
    c.axhline(4, color="grey", lw=0.6, zorder=0)
    c.set(xlabel="$t$", ylabel="convergence factor", ylim=(0, 8))
    legend(c)
    _lettered([a, b, c, d])
    return figure


def central_field(material: Material) -> Figure:
    figure, (axes,) = panels(1, 1, (6.2, 4.6))
    inset = axes.inset_axes((0.13, 0.09, 0.6, 0.25))
    for shift, run in material.subcritical.items():
        field = run["central_Psi"]
        axes.plot(_until_dispersal(run), field, _LINES[shift], label=SHIFTS[shift])
        if period := material.searches[shift].echo_period:
            inset.plot(
                np.log(positive(time_to_go(run, period))),
                field,
                _LINES[shift],
                lw=1,
            )
    axes.set(xlabel=r"$\ln(T_f - T)$", ylabel=r"$\Psi(T, 0)$", ylim=(-1.6, 0.9))
    legend(axes)
    inset.tick_params(labelsize=7)
    inset.set_title(f"against {TO_GO}", fontsize=8)
    return figure


def curvature_scaling(material: Material) -> Figure:
    figure, (axes,) = panels(1, 1, (6.2, 4.2))
    for k, (shift, search) in enumerate(material.searches.items()):
        peak_scaling(axes, search, k, SHIFTS[shift])
    return figure


def conformal_factor(material: Material) -> Figure:
    figure, all_axes = panels(1, 2, (4.8, 3.8))
    for axes, (shift, run) in zip(all_axes, material.subcritical.items(), strict=True):
        r, phi = _profile(run, "phi")
        axes.plot(np.log(r), phi)
        axes.set(xlabel=_LN_R, ylabel=r"$\phi(t^\star, r)$", title=SHIFTS[shift])
        axes.set_ylim(top=phi.max() + 0.9 * np.ptp(phi))
        inset = axes.inset_axes((0.42, 0.6, 0.55, 0.32))
        inset.plot(np.log(r), np.sqrt(r) * np.gradient(phi, r), lw=0.9)
        inset.tick_params(labelsize=7)
        inset.set_ylabel(r"$\sqrt{r}\,\phi'$", fontsize=8)
    return figure


def mass_density(material: Material) -> Figure:
    figure, all_axes = panels(2, 2)
    for shift, run in material.subcritical.items():
        densities = run["central_density"][run["snapshot_step"]][: _last_echo(run) + 1]
        levels = np.geomspace(densities.max() ** 0.1, densities.max(), 4)
        for axes, level in zip(all_axes, levels, strict=True):
            k = int(np.argmax(densities >= level * (1 - 1e-12)))
            r, density = _profile(run, "density", k)
            label = f"{SHIFTS[shift]}, $t = {run['snapshot'][k]:.4f}$"
            axes.plot(np.log(r), r**2 * density, _LINES[shift], label=label)
            axes.set(xlabel=_LN_R, ylabel=r"$r^2\rho$")
    for axes in all_axes:
        axes.set_ylim(bottom=0)
        legend(axes)
    _lettered(all_axes)
    return figure


def matter_and_slicing(material: Material) -> Figure:
    figure, (a, b, c, d) = panels(2, 2)
    for shift, run in material.subcritical.items():
        line, collapsing = _LINES[shift], material.supercritical[shift]
        a.plot(
            _until_dispersal(collapsing),
            positive(collapsing["central_density"]),
            line,
            label=SHIFTS[shift],
        )
        r, curvature = _profile(run, "K")
        b.plot(np.log(r), np.sqrt(r) * curvature, line)
        c.plot(-_until_dispersal(run), run["central_lapse"], line)
        d.plot(np.log(r), _profile(run, "alpha")[1], line)
    a.set(
        xlabel=r"$\ln(T_\mathrm{horizon} - T)$", ylabel=r"$\rho(T, 0)$, supercritical", yscale="log"
    )
    a.set_ylim(1e-4, 100 * collapsing["central_density"].max())
    a.invert_xaxis()
    legend(a)
    b.set(xlabel=_LN_R, ylabel=r"$\sqrt{r}\,K(t^\star, r)$")
    c.set(xlabel=r"$-\ln(T_f - T)$", ylabel=r"$\alpha(T, 0)$")
    d.set(xlabel=_LN_R, ylabel=r"$\alpha(t^\star, r)$")
    _lettered([a, b, c, d])
    return figure


def coordinates(material: Material) -> Figure:
    figure, (a, b, c, d) = panels(2, 2)
    r, connection = _profile(material.subcritical["zero"], "Lambda")
    a.plot(np.log(r), r * connection)
    a.set(xlabel=_LN_R, ylabel=r"$r\tilde\Lambda(t^\star, r)$", title=SHIFTS["zero"])
    driven = material.subcritical["gamma-driver"]
    r, connection = _profile(driven, "Lambda")
    b.plot(np.log(r), connection, color=COLOURS[1])
    b.set(xlabel=_LN_R, ylabel=r"$\tilde\Lambda(t^\star, r)$", title=SHIFTS["gamma-driver"])
    first = int(driven["r"][0, 0] == 0)  # the first point off the origin
    slope = driven["beta"][:, first] / driven["r"][:, first]
    c.plot(-_until_dispersal(driven)[driven["snapshot_step"]], slope, color=COLOURS[1])
    c.set(xlabel=r"$-\ln(T_f - T)$", ylabel=r"$\beta'(t, 0)$", title=SHIFTS["gamma-driver"])
    c.set_yscale("symlog", linthresh=1)
    for shift, run in material.subcritical.items():
        norm = np.sqrt(np.nanmean(run["K"] ** 2, axis=1))
        d.plot(
            -_until_dispersal(run)[run["snapshot_step"]],
            positive(norm),
            _LINES[shift],
            label=SHIFTS[shift],
        )
    d.set(xlabel=r"$-\ln(T_f - T)$", ylabel=r"$\|K\|$", yscale="log")
    d.set_ylim(bottom=1e-3)
    legend(d)
    _lettered([a, b, c, d])
    return figure


FIGURES: tuple[Callable[[Material], Figure], ...] = (
    tests,
    central_field,
    curvature_scaling,
    conformal_factor,
    mass_density,
    matter_and_slicing,
    coordinates,
)
