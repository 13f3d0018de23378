"""Edge tracking: staying on the critical solution by bisecting between states, not parameters.

A pair of states brackets the critical one. Each round bisects the pair, then advances both in
step until they have drifted apart again.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...errors import NumericalError
from ...evolution.state import blend, inner_part
from ...numerics.arrays import Array
from ...parameters.model import Parameters
from ...spacetime.kernels import require_kernel
from ...spacetime.reading import Reading
from ...spacetime.roles import Roles
from ...spacetime.spacetime import Spacetime
from ...spacetime.state import WHOLE, Cut, Scales, State
from ..bisection import bisected, last_agreement, restart_separation, separation
from ..brackets import Bracket
from ..trials import THINNED, EarlySigns, Trial, blended_start, follow

APART = 3e-4  # the separation at which a pair is bisected again: a blend errs by its square
_GAIN = 64  # of one bisection; its runs grow longer as they near the edge
_MARGIN = 1 / 8  # of the bracket, on each side: round-off may have moved the edge a little
# A signal that takes this many steps of the usual size comes too late: all that are left shrink,
# and add up to about thirty of the present one.
_TOO_LATE = 300
_LONGEST_ROUND = 5000  # steps; type II takes a few hundred


@dataclass(frozen=True)
class Leg:
    """The steps of one round. A row of `quiet` or `collapsing` is (proper step, what echoes)."""

    quiet: Array
    collapsing: Array
    log_scale: float  # ln of the factor by which bisection has shrunk the pair so far
    share: float = 0.5  # where the critical run lies between them, known after the next round


@dataclass(frozen=True)
class Track:
    value: float  # of the tuned parameter, which may appear in the equations
    scales: Scales
    quiet: State
    collapsing: State
    compactness: float  # the largest seen on the way
    legs: tuple[Leg, ...]
    snapshots: tuple[Array, ...] = ()  # `profile_names`, at each zero of what echoes
    cut: Cut = WHOLE  # of the two states


def profile_names(roles: Roles) -> tuple[str, ...]:
    geometry = (roles.lapse, roles.conformal_factor, *roles.geometry, roles.shift)
    return ("r", "areal_radius", "compactness", roles.echoing.name, *geometry)


def _profiles(reading: Reading) -> Array:
    where = reading.instruments
    r, present = where.grid.r, where.field.keys() | where.row.keys()
    rows = [
        reading[n] if n in present else np.zeros_like(r) for n in profile_names(where.roles)[1:]
    ]
    return np.array([r, *rows])[:, :-1]


def _edge(spacetime: Spacetime, track: Track) -> tuple[float, float]:
    """Two shares of the way from the quiet state to the other, with the critical one between."""

    def start(ends: Bracket, share: float) -> State:
        """As late as the two ends allow, once both have been run."""
        step = last_agreement(*ends, spacetime.kernel, restart_separation(1 / _GAIN, ends))
        if step is None:
            return blend(track.quiet, track.collapsing, share)
        return blended_start(*ends, step, share).state

    def blended(ends: Bracket, shares: list[float]) -> list[Trial]:
        signs = EarlySigns(track.compactness, THINNED if track.snapshots else 0.0)
        return [follow(spacetime, start(ends, x), x, keep=True, signs=signs) for x in shares]

    pair = Bracket(Trial(0.0, {"outcome": "dispersed"}), Trial(1.0, {"outcome": "black-hole"}))
    found, runs = bisected(pair, 1 / _GAIN, 1, blended)
    if found.width > 1 / _GAIN:
        raise NumericalError(f"the critical solution was lost: {runs[-1].summary['reason']}")
    return found.low.value - _MARGIN * found.width, found.high.value + _MARGIN * found.width


def _trimmed(parameters: Parameters, track: Track) -> tuple[Spacetime, Track]:
    """Without the points that the echoes have left behind, so that no round costs more."""
    spacetime = Spacetime(parameters, track.scales, cut=track.cut)
    if not track.snapshots:  # the pulse may still be on its way in
        return spacetime, track
    step = spacetime.time_step(spacetime.read(track.quiet))
    usual = step / (track.scales.layout.coarseness * parameters.time.step_scale)
    spacetime, quiet = spacetime.trimmed(track.quiet, _TOO_LATE * usual)
    collapsing = inner_part(track.collapsing, spacetime.cut.dropped - track.cut.dropped)
    return spacetime, replace(track, quiet=quiet, collapsing=collapsing, cut=spacetime.cut)


def next_round(parameters: Parameters, kernel: str, track: Track) -> Track:
    require_kernel(parameters, kernel)
    spacetime, track = _trimmed(parameters, track)
    spacetime = spacetime.with_options(may_outrun_clock=True)
    first, last = _edge(spacetime.with_options(skip_diagnostics=bool(track.snapshots)), track)
    pair = [blend(track.quiet, track.collapsing, share) for share in (first, last)]
    echoing, compactness = spacetime.roles.echoing.name, track.compactness
    series: list[list[tuple[float, float]]] = []
    snapshots = list(track.snapshots)
    readings = [spacetime.read(state) for state in pair]
    while not series or separation(pair[0], pair[1], spacetime.kernel) < APART:
        if verdict := spacetime.verdict(pair[0], readings[0]):
            raise NumericalError(f"the critical solution was lost: {verdict.reason}")
        if len(series) > _LONGEST_ROUND:
            raise NumericalError("the two sides do not drift apart: this may be type I collapse")
        size = spacetime.size_for(pair[0], readings[0])
        earlier_slice = spacetime.regridded(pair[0], size)
        pair = [
            spacetime.advance(state, reading, size)
            for state, reading in zip(pair, readings, strict=True)
        ]
        before, readings = readings[0].central(echoing), [spacetime.read(state) for state in pair]
        series.append(
            [
                (s.memory.proper_step, r.central(echoing))
                for s, r in zip(pair, readings, strict=True)
            ]
        )
        compactness = max(compactness, readings[0].greatest("compactness"))
        if before * (after := readings[0].central(echoing)) < 0:
            crossing = blend(earlier_slice, pair[0], before / (before - after))
            snapshots.append(_profiles(spacetime.read(crossing)))
    *earlier, previous = track.legs
    quiet, collapsing = np.array(series).transpose(1, 0, 2)
    leg = Leg(quiet, collapsing, previous.log_scale - math.log(last - first))
    legs = (*earlier, replace(previous, share=(first + last) / 2), leg)
    seen = (compactness, legs, tuple(snapshots))
    return Track(track.value, track.scales, pair[0], pair[1], *seen, track.cut)


def central_series(track: Track) -> tuple[Array, Array, Array]:
    """Proper steps, what echoes, and the unstable mode's part in both, with no bisection."""
    critical = np.vstack(
        [leg.quiet + leg.share * (leg.collapsing - leg.quiet) for leg in track.legs]
    )
    mode = [(leg.collapsing - leg.quiet) * math.exp(leg.log_scale) for leg in track.legs]
    return critical[:, 0], critical[:, 1], np.vstack(mode).T
