"""Figures of the critical solution in similarity coordinates, in which it is periodic."""

from typing import Any

import numpy as np

from ..critical.accumulation import Echo, Focus, echoes_of, focus
from ..errors import InputError
from ..io.store.result import Result
from ..numerics.grids.interpolation import resample
from ..parameters.reading import changed
from ..parameters.resuming import restored
from ..spacetime.jobs.run import run as evolve
from ..spacetime.roles import Observable, stored_roles
from .diagrams import at_radii, draw_causal_curve, draw_map
from .labels import central_symbol, label_of, observable_named, symbol, with_uncertainty
from .scales import PlottedRun
from .style import (
    Drawing,
    curve,
    mosaic_panels,
    named_panels,
    positive_or_nan,
    sequence_style,
)
from .view import View

_TAU_LABEL, _X_LABEL = r"$\tau = -\ln(T^\star - T)$", r"$R/(T^\star - T)$"
_NOT_NEAR_THRESHOLD = "its radius of curvature never falls to 1% of the width of its initial data"
_MAX_ECHOES = 8


def lacks_accumulation(run: Result) -> str | None:
    """Return why a run has no accumulation point, or None if it has one."""
    return None if focus(run) else f"it is not near the threshold: {_NOT_NEAR_THRESHOLD}"


def mismatches(echoes: list[Echo]) -> list[float]:
    """Return the relative difference between each half echo and the one a whole period later."""
    found = []
    for earlier, later in zip(echoes, echoes[2:], strict=False):
        overlap = later.x <= earlier.x[-1]
        difference = (
            resample(earlier.x, earlier.values, later.x[overlap], 4) - later.values[overlap]
        )
        found.append(float(abs(difference).max() / (abs(later.values).max() or 1)))
    return found


def _draw_similarity_map(
    axes: Any, plotted: PlottedRun, point: Focus, observable: Observable
) -> None:
    """Draw a dimensionless field over the similarity coordinates R/(T* − T) and τ."""
    history = plotted.history
    remaining = point.proper_time - plotted.run["proper_time"][history.steps]
    rows = remaining > point.length
    remaining = remaining[rows, None]
    cone = -plotted.causal.light_cone(point.proper_time).areal_radius[rows] / remaining
    x = np.linspace(0, 1.3 * max(np.quantile(cone, 0.9), 1), 200)
    values = at_radii(plotted.radii[rows], history.table(observable.name)[rows], x * remaining)
    tau = -np.log(remaining)
    mesh = x, tau, values * remaining**observable.dimension
    draw_map(axes, mesh, observable, plotted.view, dimensionless=True)
    draw_causal_curve(axes, "past light cone", cone[:, 0], tau[:, 0])
    axes.set(xlabel=_X_LABEL, ylabel=_TAU_LABEL, xlim=x[[0, -1]])


def _draw_central_field(axes: Any, plotted: PlottedRun, point: Focus) -> None:
    """Draw the central field over each half echo, from one zero to the next."""
    echoing = plotted.roles.echoing
    remaining = positive_or_nan(point.proper_time - plotted.run["proper_time"])
    tau, values = -np.log(remaining), plotted.run[echoing.series] * remaining**echoing.dimension
    starts = -np.log(point.marks[-_MAX_ECHOES:])
    if point.period is None:
        curve(axes, echoing.name, tau[remaining > point.length], values[remaining > point.length])
        axes.set(xlabel=_TAU_LABEL, ylabel=central_symbol(echoing, True))
        return
    for k, start in enumerate(starts):
        within = abs(tau - start - point.period / 4) < 0.3 * point.period
        sign = np.sign(values[within].sum())
        style = sequence_style(k, len(starts))
        curve(axes, f"{start:.2f}", tau[within] - start, sign * values[within], **style)
    axes.set(xlabel=r"$\tau - \tau_n$", ylabel=f"±{central_symbol(echoing, True)}")
    axes.set_title(rf"half echoes at the centre, $\Delta \approx {point.period:.3g}$")


def _superpose_echoes(axes: Any, echoes: list[Echo], observable: Observable, point: Focus) -> None:
    """Draw a field on the outgoing ray of each half echo, with alternating signs removed."""
    echoes = [e._replace(values=e.values * e.to_go**observable.dimension) for e in echoes]
    sums = np.array([echo.values.sum() for echo in echoes])
    alternates = (
        bool(point.period) and len(sums) > 1 and bool((sums[1:] * sums[:-1] < 0).mean() > 0.5)
    )
    for k, echo in enumerate(echoes):
        tau, sign = f"{-np.log(echo.to_go):.2f}", np.sign(sums[k]) if alternates else 1
        style = sequence_style(k, len(echoes))
        curve(axes, tau, echo.x, sign * echo.values, f"$τ_n$ = {tau}", **style)
    axes.set(xlabel=f"{_X_LABEL}, on the ray that leaves at $τ_n$")
    axes.set(ylabel="±" * alternates + symbol(observable, True))
    if point.period and (found := mismatches(echoes)):
        percentages = ", ".join(f"{100 * m:.{2 + (m > 0.99)}g}" for m in found)
        axes.set_title(f"change per echo (%): {percentages}")


def similarity(runs: list[Result], view: View) -> Drawing:
    """Draw a near-critical run in similarity coordinates, and superpose its echoes."""
    plotted = PlottedRun(runs[0], View(clim=view.clim, cscale=view.cscale))
    point = plotted.accumulation
    assert point
    echoing = plotted.roles.echoing.name if plotted.roles.has_matter else plotted.roles.lapse
    names = list(view.fields or (echoing, "compactness"))
    latest = point._replace(marks=point.marks[-_MAX_ECHOES:])
    echoes = echoes_of(plotted.history, latest, names)
    figure, (map_axes, centre, *others) = named_panels(["map", "centre", *names], view)
    _draw_similarity_map(map_axes, plotted, point, observable_named(names[0], plotted.roles))
    _draw_central_field(centre, plotted, point)
    for axes, name in zip(others, names, strict=True):
        _superpose_echoes(axes, echoes[name], observable_named(name, plotted.roles), point)
    caveat = "No echoes were found, so T* is taken as the time of peak density"
    return figure.finish("" if point.period else caveat, shared_legend=True, adjustable=others)


def closest_run(searches: list[Result], view: View) -> Drawing:
    """Evolve the subcritical end of a search's bracket again, and draw its echoes."""
    search = searches[0]
    subcritical = search.p_high if search.collapse_side == "low" else search.p_low
    changes = {search.parameter: subcritical, "output.wall_limit_seconds": None, "time.end": None}
    run = evolve(changed(restored(search), changes))
    if not focus(run):
        raise InputError(f"the closest run of {search.path} does not echo: {_NOT_NEAR_THRESHOLD}")
    return similarity([run], view)


def tracked_echoes(results: list[Result], view: View) -> Drawing:
    """Draw a result of `gbssn echoes`, with a profile at each zero of the central field.

    A continuously self-similar solution has a profile for each round of the tracking instead.
    """
    echoes, names = results[0], ["field", "compactness", "lapse"]
    rows = [["centre"], *([n] for n in names)] if view.is_narrow else [["centre"] * 3, names]
    figure, axes = mosaic_panels(rows, view, (4, 2.8) if view.is_narrow else (3, 2.6))
    roles, remaining = stored_roles(echoes), positive_or_nan(echoes["time_to_accumulation"])
    echoing, lapse = roles.echoing, echoes[roles.lapse]
    values = echoes[echoing.series] * remaining**echoing.dimension
    curve(axes["centre"], echoing.name, -np.log(remaining), values)
    axes["centre"].set(xlabel=_TAU_LABEL, ylabel=central_symbol(echoing, True))
    is_discrete = echoes.echo_period is not None

    x, count = echoes["similarity_radius"], len(echoes["crossing"])
    field = echoes[echoing.name] * echoes["crossing"][:, None] ** echoing.dimension
    signs = np.sign(field[np.arange(count), (x < 0.5).sum(axis=1)])[:, None]
    curves = {
        "field": (signs * field, "±" * is_discrete + symbol(echoing, True)),
        "compactness": (echoes["compactness"], label_of("compactness")),
        "lapse": (lapse / lapse[:, :1], r"$\alpha/\alpha(0)$"),
    }
    first = min(2, count - 1)
    for name, (table, label) in curves.items():
        for k in range(first, count):
            shown, style = (x[k] > 0.02) & (x[k] < 300), sequence_style(k - first, count - first, 0)
            curve(axes[name], f"zero {k}", x[k, shown], table[k, shown], lw=0.8, **style)
        axes[name].set(xscale="log", xlabel=_X_LABEL, ylabel=label)
    gamma = f"γ = {with_uncertainty(echoes.gamma, echoes.gamma_error)}"
    if is_discrete:
        period = with_uncertainty(echoes.echo_period, echoes.echo_period_error)
        title = f"Δ = {period}, {gamma}; {count - first} half echoes"
    else:
        title = f"Continuous self-similarity with {gamma}; {count - first} slices"
    return figure.finish(f"{title}, from light to dark", adjustable=[axes[n] for n in names])
