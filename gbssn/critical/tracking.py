"""Edge tracking: staying on the critical solution by bisecting between states, not parameters.

A pair of states brackets the critical one. Each round bisects the pair, then advances both in
step until they have drifted apart again.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..errors import NumericalError
from ..numerics.arrays import Array
from ..parameters.model import Parameters
from ..spacetime.evolution import Spacetime
from ..spacetime.kernels import require_kernel
from ..spacetime.reading import Reading
from ..spacetime.state import Scales, State, blend
from .restarts import compared_rows, separation
from .trials import Hunch, follow

APART = 3e-4  # the separation at which a pair is bisected again
_HALVINGS = 6
_LONGEST_ROUND = 5000  # steps
PROFILES = (
    "r",
    "areal_radius",
    "compactness",
    "Psi",
    "alpha",
    "phi",
    "gamma_thth",
    "K",
    "Lambda",
    "beta",
)


@dataclass(frozen=True)
class Leg:
    """The steps of one round. Each row of `quiet` and `collapsing` is (proper step, Ψ(0))."""

    quiet: Array
    collapsing: Array
    log_scale: float  # ln of the factor by which bisection has shrunk the pair so far
    share: float = 0.5  # where the critical run lies between them, known after the next round


@dataclass(frozen=True)
class Track:
    scales: Scales
    quiet: State
    collapsing: State
    compactness: float  # the largest seen on the way
    legs: tuple[Leg, ...]
    snapshots: tuple[Array, ...] = ()  # `PROFILES`, at each zero of Ψ(0)


def _profiles(reading: Reading) -> Array:
    r = reading.instruments.problem.grid.r
    present = reading.instruments.field.keys() | reading.instruments.row.keys()
    return np.array([r, *(reading[n] if n in present else np.zeros_like(r) for n in PROFILES[1:])])[
        :, :-1
    ]


def _bisected(spacetime: Spacetime, track: Track) -> tuple[float, float]:
    first, last = 0.0, 1.0
    while last - first > 2.0**-_HALVINGS:
        for share in (0.5, 0.3, 0.7):  # a run that fails at one phase may pass at another
            place = first + share * (last - first)
            start = blend(track.quiet, track.collapsing, place)
            result = follow(spacetime, start, place, keep=False, hunch=Hunch(track.compactness))
            if result.leaning is not None:
                break
        else:
            raise NumericalError(f"the critical solution was lost: {result.summary['reason']}")
        first, last = (first, place) if result.leaning else (place, last)
    # Round-off may have moved the edge a little; the margin keeps it inside the pair.
    margin = (last - first) / 8
    return first - margin, last + margin


def next_round(parameters: Parameters, kernel: str, track: Track) -> Track:
    """A task for a worker."""
    require_kernel(parameters, kernel)
    spacetime = Spacetime(parameters, track.scales)
    first, last = _bisected(spacetime, track)
    pair = [blend(track.quiet, track.collapsing, share) for share in (first, last)]
    rows, compactness = compared_rows(spacetime.kernel.fields), track.compactness
    series: list[list[tuple[float, float]]] = []
    snapshots = list(track.snapshots)
    readings = [spacetime.read(state) for state in pair]
    while not series or separation(pair[0], pair[1], rows) < APART:
        if verdict := spacetime.judge.verdict(pair[0], readings[0]):
            raise NumericalError(f"the critical solution was lost: {verdict.reason}")
        if len(series) > _LONGEST_ROUND:
            raise NumericalError("the two sides do not drift apart: this may be type I collapse")
        size = spacetime.size_for(pair[0], readings[0])
        earlier_slice = spacetime.regridded(pair[0], size)
        pair = [
            spacetime.advance(state, reading, size)
            for state, reading in zip(pair, readings, strict=True)
        ]
        before, readings = readings[0].central("Psi"), [spacetime.read(state) for state in pair]
        series.append(
            [(s.proper_step, r.central("Psi")) for s, r in zip(pair, readings, strict=True)]
        )
        compactness = max(compactness, readings[0].greatest("compactness"))
        if before * (after := readings[0].central("Psi")) < 0:
            crossing = blend(earlier_slice, pair[0], before / (before - after))
            snapshots.append(_profiles(spacetime.read(crossing)))
    *earlier, previous = track.legs
    quiet, collapsing = np.array(series).transpose(1, 0, 2)
    leg = Leg(quiet, collapsing, previous.log_scale - math.log(last - first))
    legs = (*earlier, replace(previous, share=(first + last) / 2), leg)
    return Track(track.scales, pair[0], pair[1], compactness, legs, tuple(snapshots))


def central_series(track: Track) -> tuple[Array, Array, Array]:
    """Proper steps, Ψ(0), and the unstable mode's part in Ψ(0) as if nothing had been bisected."""
    critical = np.vstack(
        [leg.quiet + leg.share * (leg.collapsing - leg.quiet) for leg in track.legs]
    )
    mode = [(leg.collapsing - leg.quiet)[:, 1] * math.exp(leg.log_scale) for leg in track.legs]
    return critical[:, 0], critical[:, 1], np.concatenate(mode)
