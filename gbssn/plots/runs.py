"""Figures of a run's time series: the central values, the constraints and the radiation."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.measure.causal import lacks_rays
from ..spacetime.roles import Roles, is_universe, stored_roles
from .diagrams import spacetime_panel
from .labels import (
    central_symbol,
    joined,
    label_of,
    moduli,
    observable_named,
    run_title,
    symbol,
    symbol_of,
)
from .scales import PlottedRun, plotted_runs, set_time_axis
from .style import (
    Drawing,
    curve,
    curve_style,
    named_panels,
    positive_or_nan,
    set_log_scale,
)
from .view import View

_MAX_DECADES = 10  # A logarithmic axis shows at most this many decades.


def lacks_relative_constraints(run: Result) -> str | None:
    """Return why a run has no relative constraint violations, or None if it has them."""
    if "momentum_share" in run:
        return None
    return "it was stored without the relative constraint violations"


def lacks_extraction_radii(run: Result) -> str | None:
    """Return why a run has no matter waves at fixed radii, or None if it has them."""
    if not stored_roles(run).matter:
        return "it has no field that radiates"
    return None if "radius" in run else "it has no extraction radii: set output.radii"


def lacks_null_infinity(run: Result) -> str | None:
    """Return why a run has no data at null infinity, or None if it has them."""
    reason = run.summary.get("radiated_energy_reason", "set output.infinity = true")
    return None if "bondi_mass" in run else f"it has no data at null infinity: {reason}"


def lacks_horizons(run: Result) -> str | None:
    """Return why a run has no history of its marginal surfaces, or None if it has one."""
    if "marginal_r" in run and np.isfinite(run["horizon_mass"]).sum() > 1:
        return None
    return "it was not evolved past the formation of a horizon: use --preset puncture"


class _TimeSeries:
    """Panels against time, for one run or several. Each is drawn by the method of its name."""

    def __init__(self, runs: list[Result], view: View) -> None:
        self.title, self.runs = run_title(*runs), plotted_runs(runs, view)
        is_near_threshold = all(plotted.accumulation for plotted in self.runs)
        self.from_accumulation = is_near_threshold and view.xscale != "linear"
        self.view = replace(view, xscale=None) if self.from_accumulation else view

    def _add_curve(
        self, axes: Any, plotted: PlottedRun, name: str, values: Array, label: str = ""
    ) -> None:
        times = plotted.step_times(self.from_accumulation)
        curve(axes, joined(plotted.label, name), times, values, joined(plotted.label, label))

    def field(self, axes: Any) -> None:
        """Draw the matter's central values. Near the threshold they are made dimensionless."""
        for plotted in self.runs:
            run, roles, echoing = plotted.run, plotted.roles, plotted.roles.echoing
            if self.from_accumulation and echoing.dimension:
                factor = abs(plotted.step_times(True)) ** echoing.dimension
                self._add_curve(axes, plotted, echoing.name, run[echoing.series] * factor)
                label = central_symbol(echoing, True).replace("(T^", "|T^").replace("T)", "T|")
                continue
            shown = [o for o in roles.observables if o.name in roles.matter] or [echoing]
            for o in shown:
                self._add_curve(axes, plotted, o.name, run[o.series], symbol(o) * (len(shown) > 1))
            for name, parts in moduli(roles).items():
                if set(parts) <= {o.name for o in shown}:
                    modulus = np.hypot(*(run[observable_named(p, roles).series] for p in parts))
                    self._add_curve(axes, plotted, name, modulus, symbol_of(name, roles))
            label = central_symbol(shown[0]) if len(shown) == 1 else "central value"
        axes.set_ylabel(label)

    def lapse(self, axes: Any) -> None:
        """Draw the central lapse."""
        for plotted in self.runs:
            self._add_curve(axes, plotted, "lapse", plotted.run["central_lapse"])
        axes.set_ylabel(central_symbol(observable_named(plotted.roles.lapse, plotted.roles)))

    def density(self, axes: Any) -> None:
        """Draw the maximum of the energy density on each slice."""
        for plotted in self.runs:
            self._add_curve(axes, plotted, "density", positive_or_nan(plotted.run["max_density"]))
        set_log_scale(axes)
        axes.set_ylabel(f"max {symbol_of('density', plotted.roles)}")

    def map(self, axes: Any) -> None:
        """Draw the first run's density, or in a vacuum its lapse, over radius and time."""
        plotted = PlottedRun(self.runs[0].run, View())
        field = "density" if plotted.roles.has_matter else plotted.roles.lapse
        spacetime_panel(axes, plotted, field, with_rays=False)

    def constraints(self, axes: Any) -> None:
        """Draw the violation of each constraint, relative to the size of its terms."""
        for plotted in self.runs:
            for name in ("hamiltonian_share", "momentum_share"):
                violation = positive_or_nan(plotted.run[name])
                self._add_curve(axes, plotted, name, violation, label_of(name))
        set_log_scale(axes, decades=_MAX_DECADES)
        axes.set_ylabel("relative constraint violation")

    def conservation(self, axes: Any) -> None:
        """Draw the relative drift of the ADM mass and of each conserved charge."""
        for plotted in self.runs:
            for name in ("adm_mass", *plotted.roles.conserved):
                if abs((total := plotted.run[name])[0]) > 0:
                    drift = positive_or_nan(abs(total / total[0] - 1))
                    self._add_curve(axes, plotted, name, drift, label_of(name))
        set_log_scale(axes, decades=_MAX_DECADES)
        axes.set_ylabel("relative drift")

    def figure(self, names: list[str]) -> Drawing:
        """Return a figure with the panels of these names."""
        figure, all_axes = named_panels(names, self.view)
        for axes, name in zip(all_axes, names, strict=True):
            getattr(self, name)(axes)
        series = [axes for axes in all_axes if axes.get_label() != "map"]
        for axes in series:
            set_time_axis(axes, self.runs, self.from_accumulation)
        return figure.finish(self.title, adjustable=series)


def overview(runs: list[Result], view: View) -> Drawing:
    """Draw the central field, the central lapse, the density and the constraint violations."""
    density = "map" if len(runs) == 1 and not lacks_rays(runs[0]) else "density"
    errors = "conservation" if any(map(lacks_relative_constraints, runs)) else "constraints"
    return _TimeSeries(runs, view).figure(["field", "lapse", density, errors])


def constraints(runs: list[Result], view: View) -> Drawing:
    """Draw the constraint violations and the drift of the conserved quantities."""
    has_totals = not all(map(is_universe, runs))
    return _TimeSeries(runs, view).figure(["constraints", "conservation"][: 1 + has_totals])


def _wave_symbols(roles: Roles) -> dict[str, tuple[float, str]]:
    """Return the power of R that cancels each field's fall-off, and the product's symbol."""
    powers = roles.wave_powers or [1.0] * len(roles.matter)
    return {
        name: (power, f"$R^{{{power:g}}}$".replace("^{1}", "") + symbol_of(name, roles))
        for name, power in zip(roles.matter, powers, strict=True)
    }


def draw_final_mass(axes: Any, label: str, times: Array, mass: float, k: int) -> None:
    """Mark the final mass of the k-th run's black hole with a dotted line across the `times`."""
    style = curve_style(k) | {"linestyle": ":"}
    curve(axes, label, times[[0, -1]], np.full(2, mass), label, **style)


def _finish(figure: Drawing, runs: Sequence[Result], x_label: str) -> Drawing:
    """Give every panel the same x label, and finish the figure with the title of the runs."""
    for axes in figure.panels:
        axes.set_xlabel(x_label)
    return figure.finish(run_title(*runs))


def radiation(runs: list[Result], view: View) -> Drawing:
    """Draw the matter's waves at each extraction radius, and the mass that the radius encloses."""
    figure, (waves, masses) = named_panels(["waves", "mass"], view)
    for plotted in plotted_runs(runs, view):
        run, history, radii = plotted.run, plotted.history, plotted.run["radius"]
        r = np.array([history.radius_of(radii, k) for k in range(len(history.times))])
        enclosed = history.along("misner_sharp_mass", history.times, r)
        keys = [joined(plotted.label, f"R = {radius:g}") for radius in radii]
        for name, (power, text) in (symbols := _wave_symbols(plotted.roles)).items():
            for key, radius, values in zip(keys, radii, run[f"{name}_at_radius"].T, strict=True):
                label = joined(key, text * (len(symbols) > 1))
                curve(waves, joined(key, name), run["time"] - radius, radius**power * values, label)
        for key, radius, values in zip(keys, radii, enclosed.T, strict=True):
            curve(masses, key, history.times - radius, values, key)
    waves.set_ylabel(", ".join(text for _, text in symbols.values()))
    masses.set_ylabel("Misner–Sharp mass $m$")
    return _finish(figure, runs, "$t - R$")


def quadrupole(runs: list[Result], view: View) -> Drawing:
    """Draw the l = 2, m = 0 mode of Ψ₄ at each extraction radius, and at infinity."""
    figure, (axes,) = named_panels(["waves"], view)
    for run, run_label in zip(runs, view.legend_labels, strict=True):
        if "radius" in run:
            for radius, values in zip(run["radius"], run["psi4_20_at_radius"].T, strict=True):
                key = joined(run_label, f"R = {radius:g}")
                curve(axes, key, run["time"] - radius, radius * values, key)
        if "retarded_time" in run:
            key = joined(run_label, "infinity")
            label = joined(run_label, "extrapolated to infinity")
            curve(axes, key, run["retarded_time"], run["psi4_20_at_infinity"], label)
    axes.set_ylabel(r"$R\,\Psi_4^{20}$")
    return _finish(figure, runs, "retarded time $u$" if "retarded_time" in runs[0] else "$t - R$")


def bondi(runs: list[Result], view: View) -> Drawing:
    """Draw the waves, their decay, the news and the Bondi mass at null infinity."""
    figure, (waves, decay, news, masses) = named_panels(["waves", "decay", "news", "mass"], view)
    for k, (run, run_label) in enumerate(zip(runs, view.legend_labels, strict=True)):
        u, symbols = run["retarded_time"], _wave_symbols(stored_roles(run))
        texts = {name: text for name, (_, text) in symbols.items() if f"{name}_news" in run}
        for name, text in texts.items():
            key, label = joined(run_label, name), joined(run_label, text * (len(texts) > 1))
            curve(waves, key, u, wave := run[f"{name}_at_infinity"], label)
            curve(decay, key, u, positive_or_nan(abs(wave)))
            curve(news, key, u, run[f"{name}_news"])
        key = joined(run_label, "Bondi mass")
        curve(masses, key, u, run["bondi_mass"], run_label, **curve_style(k))
        if final_mass := run.summary.get("final_mass"):
            draw_final_mass(masses, joined(run_label, "final mass of the hole"), u, final_mass, k)
    waves.set_ylabel(f"{', '.join(texts.values())} at null infinity")
    decay.set_ylabel(", ".join(f"|{text}|" for text in texts.values()))
    set_log_scale(decay, decades=_MAX_DECADES)
    news.set_ylabel("news")
    masses.set_ylabel("Bondi mass")
    return _finish(figure, runs, "retarded time $u$")


def horizons(runs: list[Result], view: View) -> Drawing:
    """Draw the areal radius of each marginal surface, and the growth of the horizon's mass."""
    figure, (radii, growth) = named_panels(["surfaces", "growth"], view)
    for k, (run, run_label) in enumerate(zip(runs, view.legend_labels, strict=True)):
        time, mass = run["time"], run["horizon_mass"]
        for rank, areal in enumerate(run["marginal_areal_radius"].T):
            style = curve_style(k) | ({"linestyle": ":"} if rank else {})
            key, label = joined(run_label, f"surface {rank}"), "" if rank else run_label
            curve(radii, key, time, areal, label, **style)
        deficit = positive_or_nan(1 - mass / np.nanmax(mass))
        curve(growth, run_label or "growth", time, deficit)
    radii.set_ylabel("$R$ of the marginal surfaces")
    growth.set_ylabel(r"$1 - M_\mathrm{AH}/\max\,M_\mathrm{AH}$")
    set_log_scale(growth, decades=_MAX_DECADES)
    return _finish(figure, runs, "$t$")
