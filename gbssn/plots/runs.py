"""Figures of a run's time series: the central values, the constraints and the radiation."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..io.store.result import Result
from ..spacetime.measure.causal import lacks_rays
from ..spacetime.roles import Roles, stored_roles
from .diagrams import spacetime_panel
from .frames import Frame, clock, clock_axis, frames_of, series_clock
from .labels import central, joined, label_of, moduli, quantity, run_title, symbol
from .style import Drawing, adjust, curve, legend, log_scale, look, named_panels, positive
from .view import View

_DECADES = 10  # A logarithmic axis shows at most so many decades.


def lacks_shares(run: Result) -> str | None:
    return (
        None
        if "momentum_share" in run
        else "it was stored without the sizes of the constraints' terms"
    )


def lacks_probes(run: Result) -> str | None:
    if not stored_roles(run).matter:
        return "it has no matter"
    return None if "radius" in run else "it recorded no field at a radius: set output.radii"


def lacks_infinity(run: Result) -> str | None:
    why = run.summary.get("radiated_energy_reason", "set output.infinity = true")
    return None if "bondi_mass" in run else f"it has nothing at null infinity: {why}"


def lacks_horizons(run: Result) -> str | None:
    has_some = "marginal_r" in run and np.isfinite(run["horizon_mass"]).sum() > 1
    return None if has_some else "it did not go past a horizon: use --preset puncture"


class _Series:
    """Panels against time, for one run or several."""

    def __init__(self, runs: list[Result], view: View) -> None:
        self.view, self.title = view, run_title(*runs)
        self.frames = frames_of(runs, view)
        self.from_focus = series_clock(self.frames, view)

    def _add(self, axes: Any, frame: Frame, name: str, values: Any, label: str = "") -> None:
        times, style = clock(frame, self.from_focus), look(len(axes.lines))
        curve(axes, joined(frame.label, name), times, values, joined(frame.label, label), **style)

    def _finish(self, axes: Any, label: str) -> None:
        axes.set_ylabel(label)
        clock_axis(axes, self.frames, self.from_focus)
        adjust(axes, replace(self.view, xscale=None) if self.from_focus else self.view)
        legend(axes)

    def field(self, axes: Any) -> None:
        for frame in self.frames:
            roles = frame.roles
            shown = [o for o in roles.observables if o.name in roles.matter]
            if self.from_focus and frame.focus and roles.echoing.dimension:
                to_go = abs(clock(frame, True)) ** roles.echoing.dimension
                self._add(axes, frame, roles.echoing.name, frame.run[roles.echoing.series] * to_go)
                label = central(roles.echoing, True).replace("(T^", "|T^").replace("T)", "T|")
                continue
            for o in (shown := shown or [roles.echoing]):
                self._add(axes, frame, o.name, frame.run[o.series], symbol(o) * (len(shown) > 1))
            for name, parts in moduli(roles).items():
                if set(parts) <= {o.name for o in shown}:
                    size = np.hypot(*(frame.run[quantity(part, roles).series] for part in parts))
                    self._add(axes, frame, name, size, symbol(quantity(name, roles)))
            label = central(shown[0]) if len(shown) == 1 else "central value"
        self._finish(axes, label)

    def lapse(self, axes: Any) -> None:
        for frame in self.frames:
            self._add(axes, frame, "lapse", frame.run["central_lapse"])
        self._finish(axes, r"$\alpha(0)$")

    def density(self, axes: Any) -> None:
        for frame in self.frames:
            self._add(axes, frame, "density", positive(frame.run["max_density"]))
        log_scale(axes)
        self._finish(axes, r"$\max\,\rho$")

    def constraints(self, axes: Any) -> None:
        for frame in self.frames:
            for name in ("hamiltonian_share", "momentum_share"):
                self._add(axes, frame, name, positive(frame.run[name]), label_of(name))
        log_scale(axes, decades=_DECADES)
        self._finish(axes, "relative constraint violation")

    def conservation(self, axes: Any) -> None:
        for frame in self.frames:
            for name in ("adm_mass", *frame.roles.conserved):
                if (total := frame.run[name])[0]:
                    drift = positive(abs(total / total[0] - 1))
                    self._add(axes, frame, name, drift, name.removeprefix("adm_"))
        log_scale(axes, decades=_DECADES)
        self._finish(axes, "relative drift")

    def drawn(self, names: list[str]) -> Drawing:
        figure, all_axes = named_panels(names, self.view)
        for axes, name in zip(all_axes, names, strict=True):
            if name == "map":
                frame = Frame(self.frames[0].run, View())
                field = "density" if frame.roles.matter else frame.roles.lapse
                spacetime_panel(axes, frame, field, with_rays=False)
            else:
                getattr(self, name)(axes)
        return figure.finish(self.title)


def overview(runs: list[Result], view: View) -> Drawing:
    third = "map" if len(runs) == 1 and not lacks_rays(runs[0]) else "density"
    last = "conservation" if any(map(lacks_shares, runs)) else "constraints"
    return _Series(runs, view).drawn(["field", "lapse", third, last])


def constraints(runs: list[Result], view: View) -> Drawing:
    return _Series(runs, view).drawn(["constraints", "conservation"])


def _wave_symbols(roles: Roles) -> dict[str, tuple[float, str]]:
    """Return, for each field, the power of R that undoes its fall-off, and the product's symbol."""
    powers = roles.wave_powers or [1.0] * len(roles.matter)
    return {
        name: (power, f"$R^{{{power:g}}}$".replace("^{1}", "") + symbol(quantity(name, roles)))
        for name, power in zip(roles.matter, powers, strict=True)
    }


def finished(figure: Drawing, all_axes: Any, runs: list[Result], view: View, x: str) -> Drawing:
    for axes in all_axes:
        axes.set_xlabel(x)
        adjust(axes, view)
        legend(axes)
    return figure.finish(run_title(*runs))


def radiation(runs: list[Result], view: View) -> Drawing:
    figure, (waves, masses) = named_panels(["waves", "mass"], view)
    for run, own in zip(runs, view.named(), strict=True):
        frame = Frame(run, View())
        history, roles, radii = frame.history, frame.roles, run["radius"]
        r = np.array([history.radius_of(radii, k) for k in range(len(history.times))])
        enclosed = history.along("misner_sharp_mass", history.times, r)
        for name, (power, text) in (symbols := _wave_symbols(roles)).items():
            for radius, values in zip(radii, run[f"{name}_at_radius"].T, strict=True):
                key, style = joined(own, f"R = {radius:g}"), look(len(waves.lines))
                label = joined(key, text * (len(roles.matter) > 1))
                retarded, wave = run["time"] - radius, radius**power * values
                curve(waves, joined(key, name), retarded, wave, label, **style)
        for radius, values in zip(radii, enclosed.T, strict=True):
            key, style = joined(own, f"R = {radius:g}"), look(len(masses.lines))
            curve(masses, key, history.times - radius, values, key, **style)
    waves.set_ylabel(", ".join(text for _, text in symbols.values()))
    masses.set_ylabel("Misner–Sharp mass within $R$")
    return finished(figure, (waves, masses), runs, view, "$t - R$")


def bondi(runs: list[Result], view: View) -> Drawing:
    figure, all_axes = named_panels(["waves", "decay", "news", "mass"], view)
    waves, decay, news, masses = all_axes
    for k, (run, own) in enumerate(zip(runs, view.named(), strict=True)):
        u, symbols = run["retarded_time"], _wave_symbols(stored_roles(run))
        texts = {name: text for name, (_, text) in symbols.items() if f"{name}_news" in run}
        for name, text in texts.items():
            key, label = joined(own, name), joined(own, text * (len(texts) > 1))
            wave, style = run[f"{name}_at_infinity"], look(len(waves.lines))
            curve(waves, key, u, wave, label, **style)
            curve(decay, key, u, positive(abs(wave)), **style)
            curve(news, key, u, run[f"{name}_news"], **style)
        curve(masses, joined(own, "Bondi mass"), u, run["bondi_mass"], own, **look(k))
        if final := run.summary.get("final_mass"):
            style = look(k) | {"linestyle": ":"}
            label = joined(own, "final mass of the hole")
            curve(masses, label, u[[0, -1]], np.full(2, final), label, **style)
    waves.set_ylabel(f"{', '.join(texts.values())} at null infinity")
    decay.set_ylabel(", ".join(f"|{text}|" for text in texts.values()))
    log_scale(decay, decades=_DECADES)
    news.set_ylabel("news")
    masses.set_ylabel("Bondi mass")
    return finished(figure, all_axes, runs, view, "retarded time $u$")


def horizons(runs: list[Result], view: View) -> Drawing:
    figure, (radii, growth) = named_panels(["surfaces", "growth"], view)
    for k, (run, own) in enumerate(zip(runs, view.named(), strict=True)):
        time, mass = run["time"], run["horizon_mass"]
        for rank, areal in enumerate(run["marginal_areal_radius"].T):
            style = look(k) | ({"linestyle": ":"} if rank else {})
            curve(radii, joined(own, f"surface {rank}"), time, areal, own * (not rank), **style)
        curve(growth, own or "growth", time, positive(1 - mass / np.nanmax(mass)), **look(k))
    radii.set_ylabel("$R$ of the marginal surfaces")
    growth.set_ylabel(r"$1 - M_\mathrm{AH}/\max\,M_\mathrm{AH}$")
    log_scale(growth, decades=_DECADES)
    return finished(figure, (radii, growth), runs, view, "$t$")
