"""The seven figures of Akbarian & Choptuik (2015), from our own runs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.roles import stored_roles
from .labels import symbol_of
from .style import COLOURS, Drawing, named_panels, positive_or_nan
from .thresholds import LOG_REMAINING_TIME, peak_scaling, remaining_time

SHIFTS = {"zero": r"$\beta = 0$", "gamma-driver": r"$\beta = \beta^G$"}
_LINE_STYLES = dict(zip(SHIFTS, ("-", "--"), strict=True))
_LN_R = r"$\ln r$"


@dataclass(frozen=True)
class PaperResults:
    """The results that the figures draw. The searches and runs are given for each shift."""

    convergence: Result
    searches: dict[str, Result]
    subcritical: dict[str, Result]
    supercritical: dict[str, Result]


def _lettered_panels() -> tuple[Drawing, list[Any]]:
    """Return a figure with the four panels (a) to (d)."""
    figure, all_axes = named_panels("abcd")
    for axes in all_axes:
        axes.set_title(f"({axes.get_label()})", loc="left")
    return figure, all_axes


def _accumulation_snapshot(run: Result) -> int:
    """Return the snapshot nearest the accumulation time, where the central density peaks."""
    return int(run["central_density"][run["snapshot_step"]].argmax())


def _profile(run: Result, name: str, snapshot: int | None = None) -> tuple[Array, Array]:
    """Return the radii and values of a profile, by default at the accumulation time."""
    k = _accumulation_snapshot(run) if snapshot is None else snapshot
    r = run["r"][k]
    shown = (r > 0.02 / np.sqrt(run.max_central_ricci) / np.exp(2 * run["phi"][k, 0])) & (r < 40)
    return r[shown], run[name][k][shown]


def _log_time_to_end(run: Result) -> Array:
    """Return ln(T_f − T) at each step, where T_f is the proper time at the end of the run."""
    return np.log(positive_or_nan(np.append(np.cumsum(run["proper_step"][:0:-1])[::-1], 0)))


def convergence(results: PaperResults) -> Drawing:
    """Draw Figure 1: the convergence of the constraints, the ADM mass and the fields."""
    test = results.convergence
    figure, (a, b, c, d) = _lettered_panels()
    rescaled = {
        "hamiltonian": (a, r"$\|\mathcal{H}\|$"),
        "adm_mass": (b, "$|M(t) - M(0)|$"),
        "einstein_t_r": (d, r"$\|E^t{}_r\|$"),
    }
    for name, (axes, label) in rescaled.items():
        for k, (points, line) in enumerate(zip(test.points, ("-", "--", ":"), strict=True)):
            scaled = f"$N = {points}$" + (rf", $\times {4**k}$" if k else "")
            axes.plot(test["time"], 4**k * test[name][k], line, label=scaled)
        axes.set(xlabel="$t$", ylabel=label)
    for name in ("gamma_rr", "K", "A_thth"):
        label = symbol_of(name, stored_roles(test))
        c.plot(test["time"], test[name][1] / test[name][2], label=label)
    c.axhline(4, color="grey", lw=0.6, zorder=0)
    c.set(xlabel="$t$", ylabel="convergence factor", ylim=(0, 8))
    return figure.finish("")


def central_field(results: PaperResults) -> Drawing:
    """Draw Figure 2: the echoes of the scalar field at the centre."""
    figure, (axes,) = named_panels(["centre"], size=(6.2, 4.6))
    inset = axes.inset_axes((0.13, 0.09, 0.6, 0.25))
    for shift, run in results.subcritical.items():
        field = run["central_Psi"]
        axes.plot(_log_time_to_end(run), field, _LINE_STYLES[shift], label=SHIFTS[shift])
        if period := results.searches[shift].echo_period:
            log_remaining = np.log(positive_or_nan(remaining_time(run, period)))
            inset.plot(log_remaining, field, _LINE_STYLES[shift], lw=1)
    axes.set(xlabel=r"$\ln(T_f - T)$", ylabel=r"$\Psi(T, 0)$", ylim=(-1.6, 0.9))
    inset.tick_params(labelsize=7)
    inset.set_title(f"against {LOG_REMAINING_TIME}", fontsize=8)
    return figure.finish("")


def curvature_scaling(results: PaperResults) -> Drawing:
    """Draw Figure 3: the scaling of the maximum central Ricci scalar."""
    figure, (axes,) = named_panels(["scaling"], size=(6.2, 4.2))
    for k, (shift, search) in enumerate(results.searches.items()):
        peak_scaling(axes, search, k, SHIFTS[shift])
    return figure.finish("")


def conformal_factor(results: PaperResults) -> Drawing:
    """Draw Figure 4: the conformal factor at the accumulation time."""
    figure, all_axes = named_panels(list(SHIFTS), size=(4.8, 3.8))
    for axes, (shift, run) in zip(all_axes, results.subcritical.items(), strict=True):
        r, phi = _profile(run, "phi")
        axes.plot(np.log(r), phi)
        axes.set(xlabel=_LN_R, ylabel=r"$\phi(t^\star, r)$", title=SHIFTS[shift])
        axes.set_ylim(top=phi.max() + 0.9 * np.ptp(phi))
        inset = axes.inset_axes((0.42, 0.6, 0.55, 0.32))
        inset.plot(np.log(r), np.sqrt(r) * np.gradient(phi, r), lw=0.9)
        inset.tick_params(labelsize=7)
        inset.set_ylabel(r"$\sqrt{r}\,\phi'$", fontsize=8)
    return figure.finish("")


def mass_density(results: PaperResults) -> Drawing:
    """Draw Figure 5: r²ρ at four times during the echoes."""
    figure, all_axes = _lettered_panels()
    for shift, run in results.subcritical.items():
        densities = run["central_density"][run["snapshot_step"]][: _accumulation_snapshot(run) + 1]
        levels = np.geomspace(densities.max() ** 0.1, densities.max(), 4)
        for axes, level in zip(all_axes, levels, strict=True):
            k = int(np.argmax(densities >= level * (1 - 1e-12)))
            r, density = _profile(run, "density", k)
            label = f"{SHIFTS[shift]}, $t = {run['snapshot'][k]:.4f}$"
            axes.plot(np.log(r), r**2 * density, _LINE_STYLES[shift], label=label)
            axes.set(xlabel=_LN_R, ylabel=r"$r^2\rho$")
    for axes in all_axes:
        axes.set_ylim(bottom=0)
    return figure.finish("")


def matter_and_slicing(results: PaperResults) -> Drawing:
    """Draw Figure 6: the central density, the trace K and the lapse."""
    figure, (a, b, c, d) = _lettered_panels()
    for shift, run in results.subcritical.items():
        line, collapsing = _LINE_STYLES[shift], results.supercritical[shift]
        density = positive_or_nan(collapsing["central_density"])
        a.plot(_log_time_to_end(collapsing), density, line, label=SHIFTS[shift])
        r, curvature = _profile(run, "K")
        b.plot(np.log(r), np.sqrt(r) * curvature, line)
        c.plot(-_log_time_to_end(run), run["central_lapse"], line)
        d.plot(np.log(r), _profile(run, "alpha")[1], line)
    a.set(
        xlabel=r"$\ln(T_\mathrm{horizon} - T)$", ylabel=r"$\rho(T, 0)$, supercritical", yscale="log"
    )
    a.set_ylim(1e-4, 100 * collapsing["central_density"].max())
    a.invert_xaxis()
    b.set(xlabel=_LN_R, ylabel=r"$\sqrt{r}\,K(t^\star, r)$")
    c.set(xlabel=r"$-\ln(T_f - T)$", ylabel=r"$\alpha(T, 0)$")
    d.set(xlabel=_LN_R, ylabel=r"$\alpha(t^\star, r)$")
    return figure.finish("")


def coordinates(results: PaperResults) -> Drawing:
    """Draw Figure 7: the conformal connection, the shift and the norm of K."""
    figure, (a, b, c, d) = _lettered_panels()
    r, connection = _profile(results.subcritical["zero"], "Lambda")
    a.plot(np.log(r), r * connection)
    a.set(xlabel=_LN_R, ylabel=r"$r\tilde\Lambda(t^\star, r)$", title=SHIFTS["zero"])
    gamma_driver = results.subcritical["gamma-driver"]
    r, connection = _profile(gamma_driver, "Lambda")
    b.plot(np.log(r), connection, color=COLOURS[1])
    b.set(xlabel=_LN_R, ylabel=r"$\tilde\Lambda(t^\star, r)$", title=SHIFTS["gamma-driver"])
    first = int(gamma_driver["r"][0, 0] == 0)  # This is the first point off the origin.
    slope = gamma_driver["beta"][:, first] / gamma_driver["r"][:, first]
    c.plot(-_log_time_to_end(gamma_driver)[gamma_driver["snapshot_step"]], slope, color=COLOURS[1])
    c.set(xlabel=r"$-\ln(T_f - T)$", ylabel=r"$\beta'(t, 0)$", title=SHIFTS["gamma-driver"])
    c.set_yscale("symlog", linthresh=1)
    for shift, run in results.subcritical.items():
        norm = np.sqrt(np.nanmean(run["K"] ** 2, axis=1))
        log_time = -_log_time_to_end(run)[run["snapshot_step"]]
        d.plot(log_time, positive_or_nan(norm), _LINE_STYLES[shift], label=SHIFTS[shift])
    d.set(xlabel=r"$-\ln(T_f - T)$", ylabel=r"$\|K\|$", yscale="log")
    d.set_ylim(bottom=1e-3)
    return figure.finish("")


FIGURES: tuple[Callable[[PaperResults], Drawing], ...] = (
    convergence,
    central_field,
    curvature_scaling,
    conformal_factor,
    mass_density,
    matter_and_slicing,
    coordinates,
)
