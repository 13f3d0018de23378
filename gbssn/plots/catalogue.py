"""The named figures of each kind of result, and what each needs."""

from collections.abc import Callable
from typing import NamedTuple

from ..io.store.result import Result
from ..spacetime.measure.causal import lacks_rays
from . import diagrams, meridians, profiles, runs, similarity, solutions, studies, thresholds
from .movies import Movie
from .style import Drawing
from .view import View

COMMON = ("xlim", "ylim", "xscale", "yscale", "width", "labels", "title")


class Entry(NamedTuple):
    draw: Callable[[list[Result], View], Drawing]
    about: str
    # This says why a result cannot give the figure.
    lacks: Callable[[Result], str | None] = lambda _: None
    options: tuple[str, ...] = ()  # The figure takes these beside the common options.
    takes_several: bool = True
    animate: Callable[[Result, View], Movie] | None = None


def _lacks_symmetry(result: Result) -> str | None:
    return "it is not spherical" if meridians.is_axial(result) else None


def _lacks_centre(search: Result) -> str | None:
    is_own = "roles" not in search._notes
    return "it is not a search of spacetimes" if is_own else thresholds.lacks_bracket(search)


def _lacks_echoes(search: Result) -> str | None:
    if reason := _lacks_centre(search) or _lacks_symmetry(search):
        return reason
    if search.type == "I":
        return "its collapse is of type I"
    return "its bracket is too wide: lower search.tolerance" if search.delta_p > 1e-5 else None


_MAP = ("fields", "clim", "cscale")
_MERIDIAN = Entry(
    meridians.meridian,
    "maps of a plane through the axis, with the horizon",
    meridians.lacks_angles,
    (*_MAP, "times"),
    takes_several=False,
)
_RUN = {
    "meridian": _MERIDIAN._replace(animate=meridians.movie),
    "overview": Entry(runs.overview, "the central field and lapse, the density, the constraints"),
    "spacetime": Entry(
        diagrams.spacetime,
        "a field over radius and time, with light rays and horizons",
        lacks_rays,
        (*_MAP, "radius"),
    ),
    "double-null": Entry(
        diagrams.double_null, "a field over the null coordinates u and v", lacks_rays, _MAP
    ),
    "profiles": Entry(
        profiles.profiles,
        "any stored quantities at chosen times",
        _lacks_symmetry,
        ("fields", "times", "radius"),
        animate=profiles.movie,
    ),
    "similarity": Entry(
        similarity.similarity,
        "the echoes, laid over each other",
        lambda run: lacks_rays(run) or similarity.lacks_focus(run),
        _MAP,
        takes_several=False,
    ),
    "constraints": Entry(
        runs.constraints, "the relative violations, and the drift of the mass", runs.lacks_shares
    ),
    "radiation": Entry(
        runs.radiation,
        "the waves and the mass at output.radii",
        lambda run: _lacks_symmetry(run) or runs.lacks_probes(run),
    ),
    "quadrupole": Entry(
        meridians.quadrupole, "the l = 2 gravitational wave at output.radii", meridians.lacks_wave
    ),
    "bondi": Entry(
        runs.bondi, "the waves, the news and the Bondi mass at null infinity", runs.lacks_infinity
    ),
    "horizons": Entry(
        runs.horizons, "every marginal surface, and the growth of the mass", runs.lacks_horizons
    ),
}
# A result's default figure is the first one that its data can give.
FIGURES: dict[str, dict[str, Entry]] = {
    "run": _RUN,
    "initial": {
        "profiles": Entry(profiles.profiles, "the data", _lacks_symmetry, ("fields", "radius")),
        "meridian": _MERIDIAN,
    },
    "search": {
        "scaling": Entry(
            thresholds.scaling, "each law, with its residuals", thresholds.lacks_bracket
        ),
        "centre": Entry(thresholds.centre, "the central field of the closest run", _lacks_centre),
        "similarity": Entry(
            similarity.closest_run,
            "the echoes of the closest run, which is evolved again",
            _lacks_echoes,
            _MAP,
            takes_several=False,
        ),
    },
    "echoes": {
        "similarity": Entry(
            similarity.tracked,
            "the central field, and the echoes laid over each other",
            lambda echoes: None if "crossing" in echoes else f"it has none yet: {echoes.reason}",
            takes_several=False,
        )
    },
    "convergence": {
        "orders": Entry(
            studies.orders, "each order against time", options=("fields",), takes_several=False
        )
    },
    "sweep": {
        "stars": Entry(studies.stars, "mass against radius and frequency", studies.lacks_radii),
        "members": Entry(
            studies.members, "any columns against the swept key", studies.lacks_members, ("fields",)
        ),
    },
    "solution": {
        "profiles": Entry(
            solutions.profiles,
            "snapshots and series",
            options=(*_MAP, "times", "cut"),
            animate=solutions.movie,
        )
    },
    "modes": {"profiles": Entry(solutions.profiles, "the first modes", options=(*_MAP, "cut"))},
}


def listing(result: Result) -> str:
    """Return a line for each figure: what it shows, or why this result cannot give it."""
    lines = []
    for name, entry in FIGURES.get(result.kind, {}).items():
        about = entry.about + "; as .gif or .mp4, a movie" * bool(entry.animate)
        reason = entry.lacks(result)
        lines.append(f"{name:<12} {f'none, since {reason}' if reason else about}")
    return "\n".join(lines)
