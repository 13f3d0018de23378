"""Follow the critical solution by edge tracking, which bisects between evolved states.

A pair of states brackets the critical one. Each round bisects the pair, and then advances both
states with the same steps until they have separated again.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...errors import NumericalError
from ...evolution.state import blend
from ...numerics.arrays import Array
from ...parameters.model import Parameters
from ...spacetime.kernels import require_kernel
from ...spacetime.measure.reading import Reading
from ...spacetime.roles import Roles
from ...spacetime.rules.remedies import Cause
from ...spacetime.rules.spacetime import Spacetime
from ...spacetime.state import WHOLE, DroppedPoints, Scales, State, inner_part
from ...spacetime.symmetries import rules_of
from ..bisection import bisected, last_agreement, restart_separation, separation
from ..brackets import Bracket
from ..fits.continuous import Shrinking, steady_shrinking
from ..trials import EarlySigns, Trial, blended_start, central_row, follow

# A pair is bisected again at this separation. The error of an interpolated state is of the order of
# its square.
LARGEST_SEPARATION = 3e-4
# One round narrows the pair by this factor. Its runs grow longer as they near the threshold.
_NARROWING = 64
# This share of the bracket is added on each side, since round-off may have moved the threshold.
_MARGIN = 1 / 8
# A signal that needs this many steps of the present size cannot reach the centre in time. The
# remaining steps shrink, and add up to about thirty of the present one.
_SIGNAL_STEPS = 300
_LONGEST_ROUND = 5000  # A round of type II collapse takes only a few hundred steps.


class GaugeShockError(NumericalError):
    """The slicing formed a shock near the critical solution."""


@dataclass(frozen=True)
class RoundSeries:
    """The steps of one round.

    Each row of its arrays holds a step of proper time, the echoing quantity and the density.
    """

    subcritical: Array
    supercritical: Array
    log_scale: float  # Bisection has shrunk the pair by e to this power so far.
    # The critical solution lies this fraction of the way between the two runs. The fraction is
    # known only after the next round.
    share: float = 0.5


@dataclass(frozen=True)
class Track:
    """The pair of states that brackets the critical one, and the record of the rounds so far."""

    value: float  # This is the tuned parameter, which may appear in the equations.
    scales: Scales
    subcritical: State
    supercritical: State
    compactness: float  # This is the largest 2m/R so far.
    legs: tuple[RoundSeries, ...]
    # These are the profiles at each zero of the echoing quantity.
    snapshots: tuple[Array, ...] = ()
    cut: DroppedPoints = WHOLE  # Both states lack these outer points.
    # A continuously self-similar solution has no zeros, so it has profiles at the ends of rounds.
    late_snapshots: tuple[Array, ...] = ()

    @property
    def is_self_similar(self) -> bool:
        """Whether the pulse has come in, so that the centre only shrinks from now on."""
        return bool(self.snapshots or self.late_snapshots)


def profile_names(roles: Roles) -> tuple[str, ...]:
    geometry = (roles.lapse, roles.conformal_factor, *roles.geometry, roles.shift)
    return ("r", "areal_radius", "compactness", roles.echoing.name, *geometry)


def _profiles(reading: Reading) -> Array:
    where = reading.indices
    r, present = where.grid.r, where.field.keys() | where.row.keys()
    rows = [
        reading[n] if n in present else np.zeros_like(r) for n in profile_names(where.roles)[1:]
    ]
    return np.array([r, *rows])[:, :-1]


def _bisected_shares(spacetime: Spacetime, track: Track) -> tuple[float, float]:
    """Return two fractions of the way between the pair's states that enclose the critical one."""

    def start(ends: Bracket, share: float) -> State:
        """Return the latest state from which a trial can restart, given the runs at both ends."""
        step = last_agreement(ends, spacetime.kernel, restart_separation(1 / _NARROWING, ends))
        if step is None:
            return blend(track.subcritical, track.supercritical, share)
        return blended_start(*ends, step, share).state

    def blended(ends: Bracket, shares: list[float]) -> list[Trial]:
        signs = EarlySigns.of(spacetime.parameters, track.compactness, track.is_self_similar)
        return [follow(spacetime, start(ends, x), x, keep=True, signs=signs) for x in shares]

    def assumed(low: float, high: float) -> Bracket:
        return Bracket(Trial(low, {"outcome": "dispersed"}), Trial(high, {"outcome": "black-hole"}))

    found, runs = bisected(assumed(0.0, 1.0), 1 / _NARROWING, 1, blended)
    # If all runs had one outcome, the last round's restarts have just missed the critical solution.
    if found.low.value == 0 or found.high.value == 1:
        middle = round(found.middle)
        found, runs = bisected(assumed(middle - 1, middle + 1), 1 / _NARROWING, 1, blended)
    if found.width > 1 / _NARROWING:
        raise NumericalError(f"the critical solution was lost: {runs[-1].summary['reason']}")
    return found.low.value - _MARGIN * found.width, found.high.value + _MARGIN * found.width


def _trimmed(parameters: Parameters, track: Track) -> tuple[Spacetime, Track]:
    """Drop the outer points that can no longer affect the echoes, to keep the rounds fast."""
    spacetime = rules_of(parameters)(parameters, track.scales, None, track.cut)
    if not track.is_self_similar:
        return spacetime, track
    step = spacetime.time_step(spacetime.read(track.subcritical))
    usual = step / (track.scales.layout.coarseness * parameters.time.step_scale)
    spacetime, subcritical = spacetime.trimmed(track.subcritical, _SIGNAL_STEPS * usual)
    supercritical = inner_part(
        track.supercritical, track.scales.layout, track.cut.dropped, spacetime.cut.dropped
    )
    return spacetime, replace(
        track, subcritical=subcritical, supercritical=supercritical, cut=spacetime.cut
    )


def next_round(parameters: Parameters, kernel: str, track: Track) -> Track:
    """Bisect the pair of states, and evolve it until the two have separated again."""
    require_kernel(parameters, kernel)
    spacetime, track = _trimmed(parameters, track)
    spacetime = spacetime.with_options(may_outrun_clock=True)
    first, last = _bisected_shares(
        spacetime.with_options(skip_diagnostics=track.is_self_similar), track
    )
    pair = [blend(track.subcritical, track.supercritical, share) for share in (first, last)]
    echoing, compactness = spacetime.roles.echoing.name, track.compactness
    series: list[list[tuple[float, ...]]] = []
    snapshots = list(track.snapshots)
    readings = [spacetime.read(state) for state in pair]
    while not series or separation(pair[0], pair[1], spacetime.kernel) < LARGEST_SEPARATION:
        if verdict := spacetime.verdict(pair[0], readings[0]):
            kind = GaugeShockError if verdict.cause == Cause.GAUGE_SHOCK else NumericalError
            raise kind(f"the critical solution was lost: {verdict.reason}")
        if len(series) > _LONGEST_ROUND:
            raise NumericalError(
                "the subcritical and supercritical runs do not diverge: this may be type I collapse"
            )
        size = spacetime.grid_for(pair[0], readings[0])
        earlier_slice = spacetime.regridded(pair[0], size)
        pair = [
            spacetime.advance(state, reading, size)
            for state, reading in zip(pair, readings, strict=True)
        ]
        before, readings = readings[0].central(echoing), [spacetime.read(state) for state in pair]
        series.append(list(map(central_row, pair, readings)))
        compactness = max(compactness, readings[0].greatest("compactness"))
        if before * (after := readings[0].central(echoing)) < 0:
            crossing = blend(earlier_slice, pair[0], before / (before - after))
            snapshots.append(_profiles(spacetime.read(crossing)))
    *earlier, previous = track.legs
    subcritical, supercritical = np.array(series).transpose(1, 0, 2)
    leg = RoundSeries(subcritical, supercritical, previous.log_scale - math.log(last - first))
    legs = (*earlier, replace(previous, share=(first + last) / 2), leg)
    seen = (compactness, legs, tuple(snapshots))
    late = track.late_snapshots
    track = Track(track.value, track.scales, pair[0], pair[1], *seen, track.cut)
    if late or shrinking_of(track):
        return replace(track, late_snapshots=(*late, _profiles(readings[0])))
    return track


def shrinking_of(track: Track) -> Shrinking | None:
    """Return the stretch of a track that is continuously self-similar, if it has one."""
    steps, _, density = central_series(track)[0]
    return steady_shrinking(steps, density)


def central_series(track: Track) -> tuple[Array, Array]:
    """Return the three series of the rounds, and the unstable mode's effect on each.

    The mode is scaled as if there had been no bisection.
    """
    critical = np.vstack(
        [leg.subcritical + leg.share * (leg.supercritical - leg.subcritical) for leg in track.legs]
    )
    mode = [(leg.supercritical - leg.subcritical) * math.exp(leg.log_scale) for leg in track.legs]
    return critical.T, np.vstack(mode).T
