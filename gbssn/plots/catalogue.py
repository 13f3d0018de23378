"""The named figures of each kind of result, and what each needs."""

from collections.abc import Callable
from typing import NamedTuple

from ..io.store.result import Result
from ..spacetime.measure.causal import lacks_rays
from ..spacetime.roles import is_axial, is_universe
from . import (
    cosmology,
    diagrams,
    meridians,
    profiles,
    runs,
    similarity,
    solutions,
    studies,
    thresholds,
)
from .movies import Movie
from .style import Drawing
from .view import View

COMMON_OPTIONS = ("xlim", "ylim", "xscale", "yscale", "width", "labels", "title")


class Entry(NamedTuple):
    """A named figure: the function that draws it, and what it needs."""

    draw: Callable[[list[Result], View], Drawing]
    description: str
    # This returns why the figure cannot be drawn from a result, or None if it can.
    lacks: Callable[[Result], str | None] = lambda _: None
    options: tuple[str, ...] = ()  # The figure takes these as well as the common options.
    takes_several: bool = True  # It can compare several results.
    animate: Callable[[Result, View], Movie] | None = None  # This makes its movie, if any.


def _lacks_spherical_symmetry(result: Result) -> str | None:
    return "it is not spherical" if is_axial(result) else None


def _lacks_centre(search: Result) -> str | None:
    if "compaction_threshold" in search.summary:
        return "its background expands"
    is_toolkit_search = "roles" not in search.notes
    return (
        "it is not a search of spacetimes"
        if is_toolkit_search
        else thresholds.lacks_bracket(search)
    )


def _lacks_echoes(search: Result) -> str | None:
    if reason := _lacks_centre(search) or _lacks_spherical_symmetry(search):
        return reason
    if search.type == "I":
        return "its collapse is of type I"
    return "its bracket is too wide: lower search.tolerance" if search.delta_p > 1e-5 else None


_MAP_OPTIONS = ("fields", "clim", "cscale")
_MERIDIAN = Entry(
    meridians.meridian,
    "maps of a plane through the axis, with the horizon",
    meridians.lacks_axisymmetry,
    (*_MAP_OPTIONS, "times"),
    takes_several=False,
)
_RUN_FIGURES = {
    "meridian": _MERIDIAN._replace(animate=meridians.movie),
    "fluctuation": Entry(
        cosmology.fluctuation,
        "the compaction function, the spacetime, the central density and any hole's mass",
        cosmology.lacks_expansion,
        takes_several=False,
    ),
    "compaction": Entry(
        cosmology.compaction,
        "the compaction function at several times",
        cosmology.lacks_expansion,
        ("times",),
        takes_several=False,
    ),
    "universe": Entry(
        cosmology.universe,
        "a field over radius and time, with the cosmological and the black hole's horizon",
        cosmology.lacks_expansion,
        _MAP_OPTIONS,
        takes_several=False,
    ),
    "accretion": Entry(
        cosmology.accretion,
        "the mass of a primordial black hole against time",
        lambda run: cosmology.lacks_expansion(run) or runs.lacks_horizons(run),
    ),
    "overview": Entry(
        runs.overview,
        "the central field and lapse, the density and the constraint violations",
        lambda run: "its background expands" if is_universe(run) else None,
    ),
    "spacetime": Entry(
        diagrams.spacetime,
        "a field over radius and time, with light rays and horizons",
        lacks_rays,
        (*_MAP_OPTIONS, "radius"),
    ),
    "double-null": Entry(
        diagrams.double_null, "a field over the null coordinates u and v", lacks_rays, _MAP_OPTIONS
    ),
    "profiles": Entry(
        profiles.profiles,
        "any stored quantities at chosen times",
        _lacks_spherical_symmetry,
        ("fields", "times", "radius"),
        animate=profiles.movie,
    ),
    "similarity": Entry(
        similarity.similarity,
        "the echoes, superposed in similarity coordinates",
        lambda run: lacks_rays(run) or similarity.lacks_accumulation(run),
        _MAP_OPTIONS,
        takes_several=False,
    ),
    "constraints": Entry(
        runs.constraints,
        "the relative constraint violations, and the drift of the ADM mass",
        runs.lacks_relative_constraints,
    ),
    "radiation": Entry(
        runs.radiation,
        "the waves and the enclosed mass at output.radii",
        lambda run: _lacks_spherical_symmetry(run) or runs.lacks_extraction_radii(run),
    ),
    "quadrupole": Entry(
        runs.quadrupole, "the l = 2 gravitational wave", meridians.lacks_quadrupole
    ),
    "bondi": Entry(
        runs.bondi,
        "the waves, the news and the Bondi mass at null infinity",
        runs.lacks_null_infinity,
    ),
    "horizons": Entry(
        runs.horizons,
        "every marginal surface, and the growth of the horizon mass",
        runs.lacks_horizons,
    ),
}
# A result's default figure is the first one that its data can give.
FIGURES: dict[str, dict[str, Entry]] = {
    "run": _RUN_FIGURES,
    "initial": {
        "profiles": Entry(
            profiles.profiles,
            "the initial data against radius",
            _lacks_spherical_symmetry,
            ("fields", "radius"),
        ),
        "meridian": _MERIDIAN,
    },
    "search": {
        "scaling": Entry(
            thresholds.scaling, "each scaling law, with its residuals", thresholds.lacks_bracket
        ),
        "centre": Entry(
            thresholds.centre, "the central field of the closest subcritical run", _lacks_centre
        ),
        "similarity": Entry(
            similarity.closest_run,
            "the echoes of the closest subcritical run, which is evolved again",
            _lacks_echoes,
            _MAP_OPTIONS,
            takes_several=False,
        ),
    },
    "echoes": {
        "similarity": Entry(
            similarity.tracked_echoes,
            "the central field, and the superposed echoes",
            lambda echoes: (
                None if "crossing" in echoes else f"it has no echoes yet: {echoes.reason}"
            ),
            takes_several=False,
        )
    },
    "convergence": {
        "orders": Entry(
            studies.orders,
            "each convergence order against time",
            options=("fields",),
            takes_several=False,
        )
    },
    "sweep": {
        "stars": Entry(studies.stars, "mass against radius and frequency", studies.lacks_radii),
        "members": Entry(
            studies.members,
            "any columns against the swept parameter",
            studies.lacks_members,
            ("fields",),
        ),
    },
    "solution": {
        "profiles": Entry(
            solutions.profiles,
            "snapshots and time series",
            options=(*_MAP_OPTIONS, "times", "cut"),
            animate=solutions.movie,
        )
    },
    "modes": {
        "profiles": Entry(
            solutions.profiles, "the first eigenmodes", options=(*_MAP_OPTIONS, "cut")
        )
    },
}


def listing(result: Result) -> str:
    """Return a line for each figure, which says what it shows or why it cannot be drawn."""
    lines = []
    for name, entry in FIGURES.get(result.kind, {}).items():
        description = entry.description + "; as .gif or .mp4, a movie" * bool(entry.animate)
        reason = entry.lacks(result)
        lines.append(f"{name:<12} {f'none, since {reason}' if reason else description}")
    return "\n".join(lines)
