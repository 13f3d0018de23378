"""Repeat a search on other grids, for the continuum's threshold and the truncation errors."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...errors import InputError
from ...evolution.grids import RATIO
from ...numerics.grids.extrapolation import Estimate, continuum
from ..brackets import Bracket
from ..fits.findings import ESTIMATES
from .family import Family
from .state import Guess, SearchState

LEVELS = {"coarser": -1, "finer": 1, "finest": 2}  # These are powers of the ratio between grids.
_SHARPNESS = 0.002  # A finer grid's threshold is sought to this share of the shift between grids.
# For each order in space, that shift is seldom a larger share of the threshold.
_FIRST_REACH = {2: 1e-2, 4: 1e-3, 6: 1e-4}
# The same bracket must meet the tolerance on another grid, though its ends are rounded again.
_ROUNDING_MARGIN = 1.01
# A grid's threshold depends on where its adaptive time steps happen to fall. Between nearly equal
# grids it scatters by up to 5% of its truncation error, and by this share in the root mean square.
_SCATTER = 0.03


def _extrapolated(brackets: Sequence[Bracket], orders: tuple[int, int]) -> Estimate:
    """Return the continuum's threshold. Its error includes the scatter of each grid's."""
    levels = [Estimate(bracket.middle, bracket.width / 2) for bracket in brackets]
    limit = continuum(levels, RATIO, orders).value
    scattered = [Estimate(p, math.hypot(error, _SCATTER * (p - limit))) for p, error in levels]
    return continuum(scattered, RATIO, orders)


def _is_useful(bracket: Bracket | None, main: Bracket) -> bool:
    """Return whether a bracket is narrow enough to show its distance from the main one."""
    if bracket is None or not bracket.is_valid:
        return False
    return bracket.width <= max(10 * main.width, abs(bracket.middle - main.middle))


def _confirms(finer: Bracket | None, main: Bracket) -> bool:
    """Return whether two grids' thresholds agree so closely that a third grid adds nothing."""
    return bool(
        finer and _is_useful(finer, main) and abs(finer.middle - main.middle) < main.width / 2
    )


def _next_shift(last: float, orders: tuple[int, int]) -> tuple[float, float]:
    """Return how far to look for the next grid's threshold, and its likely shift.

    The `last` shift falls by a factor that lies near those of the two leading errors.
    """
    first, second = (last / RATIO**order for order in orders)
    return 1.5 * abs(first - second), (first + second) / 2


def _measured(found: Mapping[str, Any]) -> list[str]:
    return [name for name in ESTIMATES if found.get(name) is not None]


def _fits_on_grid(family: Family, search_state: SearchState | None) -> dict[str, Any]:
    if search_state is None:
        return family.findings(None, [], "nothing was run")
    return family.findings(search_state.bracket, search_state.trials, "there is no bracket")


def other_searches(
    family: Family, search_state: SearchState
) -> Iterator[tuple[str, Family, SearchState]]:
    """Yield the searches on other grids. Each must be completed before the next is asked for.

    The coarser one repeats the fits too. A finer one repeats them only if the coarser could not.
    """
    goal, main, others = family.goal, search_state.bracket, search_state.others
    if others is None or main is None or not main.is_valid:
        return
    depth = max(goal.tolerance, main.delta)

    def search(
        name: str, tolerance: float, fit: bool, reach: float, shift: float = 0.0
    ) -> tuple[str, Family, SearchState]:
        level = family.refined(RATIO ** LEVELS[name], min(tolerance, 0.5), fit)
        guess = Guess(main.middle + shift, max(reach, main.width / 2))
        fresh = SearchState(search_state.ways, guess=guess, minimum_run=main.minimum_run)
        return name, level, others.setdefault(name, fresh)

    reach = _FIRST_REACH[min(family.error_orders[0], 6) // 2 * 2] * main.scale
    fitted = _measured(_fits_on_grid(family, search_state))
    # A wide bracket probably holds the finer grid's threshold too, which two runs can show.
    if main.width > reach and not fitted:
        yield search("finer", _ROUNDING_MARGIN * depth, False, reach)
        if _confirms(others["finer"].bracket, main):
            return
    try:
        yield search("coarser", depth, goal.fit, reach)
    except InputError:  # No grid may be coarser than the search's own.
        others["coarser"] = SearchState(search_state.ways)
    coarser = others["coarser"].bracket
    has_three = _is_useful(coarser, main)
    reach = abs(coarser.middle - main.middle) if coarser and has_three else reach
    shallow = max(depth, _SHARPNESS * reach / main.scale * (1 if has_three else _SHARPNESS))
    forecast = (reach, 0.0)
    if coarser and has_three:
        forecast = _next_shift(main.middle - coarser.middle, family.error_orders)
    if set(fitted) <= set(_measured(_fits_on_grid(family, others["coarser"]))):
        yield search("finer", shallow, False, *forecast)
    else:
        yield search("finer", depth, goal.fit, *forecast)
    if not (has_three or _confirms(others["finer"].bracket, main)):
        yield search("finest", shallow, False, reach)


def _continuum_threshold(family: Family, search_state: SearchState) -> Estimate | None:
    main = search_state.bracket
    if main is None or not main.is_valid:
        return None
    levels = {0: main} | {
        LEVELS[name]: other.bracket
        for name, other in (search_state.others or {}).items()
        if other.bracket and _is_useful(other.bracket, main)
    }
    for powers in ((-1, 0, 1), (0, 1, 2), *[(0, 1)] * _confirms(levels.get(1), main)):
        if levels.keys() >= set(powers):
            value, error = _extrapolated([levels[power] for power in powers], family.error_orders)
            return Estimate(value, math.hypot(error, family.data_error * main.scale))
    return None


def with_grid_errors(family: Family, search_state: SearchState) -> dict[str, Any]:
    """Return the threshold and the fits, with their truncation errors.

    A value that no second grid could measure is null.
    """
    found = _fits_on_grid(family, search_state)
    result, others = dict(found), search_state.others or {}
    gain = RATIO ** min(family.error_orders)
    # The difference from each grid overstates this one's error by these factors.
    excess = {"coarser": gain - 1, "finer": 1 - 1 / gain}
    other_fits = {name: _fits_on_grid(family, others.get(name)) for name in excess}

    def withdraw(name: str, reason: str) -> None:
        result.update({name: None, f"{name}_error": None, f"{name}_reason": reason})

    for name in _measured(found):
        if level := next((n for n in excess if other_fits[n][name] is not None), None):
            of_grid = (found[name] - other_fits[level][name]) / excess[level]
            result[f"{name}_error"] = math.hypot(found[f"{name}_error"], of_grid)
        else:
            withdraw(name, f"on another grid, {other_fits['finer'][f'{name}_reason']}")
    if threshold := _continuum_threshold(family, search_state):
        result.update(threshold=threshold.value, threshold_error=threshold.error)
        del result["threshold_reason"]
        if result["p_star"] is not None:
            result["p_star_error"] = abs(result["p_star"] - threshold.value) + threshold.error
    else:
        for name in ("threshold", "p_star"):
            withdraw(name, "it needs a valid bracket at three resolutions")
    return family.with_derived(result)
