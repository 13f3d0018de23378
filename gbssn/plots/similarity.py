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
from .diagrams import mark, paint, regular
from .frames import Frame
from .labels import central, label_of, quantity, rounded, symbol
from .style import Drawing, adjust, blank, curve, in_turn, named_panels, positive
from .view import View

TAU, _X = r"$\tau = -\ln(T^\star - T)$", r"$R/(T^\star - T)$"
_NOT_NEAR = "its radius of curvature never falls to 1% of its data's width"
_MOST_ECHOES = 8


def lacks_focus(run: Result) -> str | None:
    return None if focus(run) else f"it is not near the threshold: {_NOT_NEAR}"


def mismatches(echoes: list[Echo]) -> list[float]:
    """Return the relative difference between each half echo and the one a whole period later."""
    found = []
    for earlier, later in zip(echoes, echoes[2:], strict=False):
        shared = later.x <= earlier.x[-1]
        difference = resample(earlier.x, earlier.values, later.x[shared], 4) - later.values[shared]
        found.append(float(abs(difference).max() / (abs(later.values).max() or 1)))
    return found


def _map(axes: Any, frame: Frame, point: Focus, shown: Observable) -> None:
    history = frame.history
    to_go = point.proper_time - frame.run["proper_time"][history.steps]
    rows = to_go > point.length
    to_go = to_go[rows, None]
    cone = -frame.causal.light_cone(point.proper_time).areal_radius[rows] / to_go
    x = np.linspace(0, 1.3 * max(np.quantile(cone, 0.9), 1), 200)
    values = regular(frame.radii[rows], history.table(shown.name)[rows], x * to_go)
    tau, label = -np.log(to_go), symbol(shown, True)
    paint(axes, (x, tau, values * to_go**shown.dimension), shown.name, label, frame.view, False)
    mark(axes, "past light cone", cone[:, 0], tau[:, 0])
    axes.set(xlabel=_X, ylabel=TAU, xlim=x[[0, -1]], title="dotted: the past light cone")


def _centre(axes: Any, frame: Frame, point: Focus) -> None:
    """Draw the central field over each half echo, from one zero to the next."""
    echoing = frame.roles.echoing
    to_go = positive(point.proper_time - frame.run["proper_time"])
    tau, values = -np.log(to_go), frame.run[echoing.series] * to_go**echoing.dimension
    starts = -np.log(point.marks[-_MOST_ECHOES:])
    if point.period is None:
        curve(axes, echoing.name, tau[to_go > point.length], values[to_go > point.length])
        axes.set(xlabel=TAU, ylabel=central(echoing, True))
        return
    for k, start in enumerate(starts):
        own = abs(tau - start - point.period / 4) < 0.3 * point.period
        sign = np.sign(values[own].sum())
        curve(axes, f"{start:.2f}", tau[own] - start, sign * values[own], **in_turn(k, len(starts)))
    axes.set(xlabel=r"$\tau - \tau_n$", ylabel=f"±{central(echoing, True)}")
    axes.set_title(rf"each half echo; $\Delta \approx {point.period:.3g}$")


def _overlaid(axes: Any, echoes: list[Echo], shown: Observable, point: Focus) -> None:
    echoes = [e._replace(values=e.values * e.to_go**shown.dimension) for e in echoes]
    sums = np.array([echo.values.sum() for echo in echoes])
    flips = bool(point.period) and len(sums) > 1 and bool((sums[1:] * sums[:-1] < 0).mean() > 0.5)
    for k, echo in enumerate(echoes):
        tau, sign = f"{-np.log(echo.to_go):.2f}", np.sign(sums[k]) if flips else 1
        curve(axes, tau, echo.x, sign * echo.values, f"$τ_n$ = {tau}", **in_turn(k, len(echoes)))
    axes.set(xlabel=f"{_X}, on the ray that leaves at $τ_n$")
    axes.set(ylabel="±" * flips + symbol(shown, True))
    if point.period and (found := mismatches(echoes)):
        axes.set_title(
            f"echoes differ by {', '.join(f'{100 * m:.{2 + (m > 0.99)}g}' for m in found)}%"
        )


def similarity(runs: list[Result], view: View) -> Drawing:
    frame = Frame(runs[0], View(clim=view.clim, cscale=view.cscale))
    point = frame.focus
    assert point
    echoing = frame.roles.echoing.name if frame.roles.matter else frame.roles.lapse
    names = list(view.fields or (echoing, "compactness"))
    latest = point._replace(marks=point.marks[-_MOST_ECHOES:])
    echoes = echoes_of(frame.history, latest, names)
    figure, (picture, centre, *others) = named_panels(["map", "centre", *names], view)
    _map(picture, frame, point, quantity(names[0], frame.roles))
    _centre(centre, frame, point)
    for axes, name in zip(others, names, strict=True):
        _overlaid(axes, echoes[name], quantity(name, frame.roles), point)
        adjust(axes, view)
    title = "" if point.period else "too few echoes to fix T*, which is put at the peak"
    return figure.finish(title, *others)


def closest_run(searches: list[Result], view: View) -> Drawing:
    """Evolve the subcritical end of a search's bracket again, and draw its echoes."""
    search = searches[0]
    quiet = search.p_high if search.collapse_side == "low" else search.p_low
    changes = {search.parameter: quiet, "output.wall_limit_seconds": None, "time.end": None}
    run = evolve(changed(restored(search), changes))
    if not focus(run):
        raise InputError(f"the closest run of {search.path} does not echo: {_NOT_NEAR}")
    return similarity([run], view)


def tracked(results: list[Result], view: View) -> Drawing:
    """Draw a result of `gbssn echoes`: its profiles on the slices where the central field is 0."""
    echoes, names = results[0], ["field", "compactness", "lapse"]
    rows = [["centre"], *([n] for n in names)] if view.is_narrow else [["centre"] * 3, names]
    figure = blank(len(rows), len(rows[0]), (4, 2.8) if view.is_narrow else (3, 2.6), view)
    axes = figure.subplot_mosaic(rows)  # type: ignore[arg-type]
    roles, to_go = stored_roles(echoes), positive(echoes["time_to_accumulation"])
    echoing, lapse = roles.echoing, echoes[roles.lapse]
    values = echoes[echoing.series] * to_go**echoing.dimension
    curve(axes["centre"], echoing.name, -np.log(to_go), values)
    axes["centre"].set(xlabel=TAU, ylabel=central(echoing, True))

    x, count = echoes["similarity_radius"], len(echoes["crossing"])
    field = echoes[echoing.name] * echoes["crossing"][:, None] ** echoing.dimension
    signs = np.sign(field[np.arange(count), (x < 0.5).sum(axis=1)])[:, None]
    curves = {
        "field": (signs * field, f"±{symbol(echoing, True)}"),
        "compactness": (echoes["compactness"], label_of("compactness")),
        "lapse": (lapse / lapse[:, :1], r"$\alpha/\alpha(0)$"),
    }
    first = min(2, count - 1)
    for name, (table, label) in curves.items():
        for k in range(first, count):
            shown, style = (x[k] > 0.02) & (x[k] < 300), in_turn(k - first, count - first, 0)
            curve(axes[name], f"zero {k}", x[k, shown], table[k, shown], lw=0.8, **style)
        axes[name].set(xscale="log", xlabel=_X, ylabel=label)
        adjust(axes[name], view)
    period, gamma = (
        rounded(echoes.summary[n], echoes.summary[f"{n}_error"]) for n in ("echo_period", "gamma")
    )
    return figure.finish(
        f"Δ = {period}, γ = {gamma}; {count - first} half echoes, from light to dark"
    )
