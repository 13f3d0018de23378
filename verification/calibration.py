"""Whether the errors of a search are true, on seeded random families.

The true threshold is that of the deep scheme on grids twice as fine, in 1+log slicing.
"""

import random
from collections.abc import Iterator
from typing import Any

import numpy as np

from .common import EXPONENTS, Row, Rows, parameters, stored_search

FAMILIES = 120
_SLICINGS = ("1+log", "shock-avoiding", "maximal")
_KINDS = ("massless", "massive", "paper", "massless", "yang-mills")
_QUANTITIES = ("threshold", "gamma", "echo_period")


def _family(index: int) -> tuple[str, dict[str, Any], dict[str, Any]]:
    """The preset, the physics, and the scheme."""
    chance, kind = random.Random(index), _KINDS[index % len(_KINDS)]
    width = round(10 ** chance.uniform(-0.3, 0.3), 3)
    profile = chance.choice(["gaussian", "gaussian", "r2-gaussian", "sech"])
    physics = {"initial_profile": profile, "initial_width": width, "initial_centre": 0}
    scheme = {
        "gauge_lapse": _SLICINGS[index % len(_SLICINGS)],
        "search_tolerance": 10.0 ** -chance.randint(10, 13),
        "grid_spacing": round(chance.uniform(0.17, 0.27), 3),
    }
    if kind == "massive":
        physics["matter_mass"] = round(chance.uniform(0.1, 0.5) / width, 3)
    elif kind == "yang-mills":
        physics |= {"matter_model": kind, "initial_profile": "r2-gaussian"}
        physics["initial_width"] = round(width / 2, 3)
        scheme |= {"search_tolerance": 1e-9, "grid_spacing": round(chance.uniform(0.17, 0.2), 3)}
    elif kind == "paper":
        del scheme["grid_spacing"]
        scheme |= {"search_tolerance": 1e-10, "grid_points": chance.randint(450, 600)}
    return "paper" if kind == "paper" else "deep", physics, scheme


def _misses(index: int) -> Iterator[tuple[str, float, float]]:
    """Each quantity that the search gives, with its distance from the truth and its error."""
    preset, physics, scheme = _family(index)
    found = stored_search(f"family-{index}", parameters(preset, **physics, **scheme))
    truths = dict(
        zip(_QUANTITIES[1:], EXPONENTS[physics.get("matter_model", "scalar")], strict=True)
    )
    if found.threshold is not None:
        p = found.threshold
        shift = max(abs(p - found.p_low), 1e-8 * p)  # This is the error of the search's own grid.
        finer = {
            "grid_spacing": scheme.get("grid_spacing", 0.5) / 2,
            "search_tolerance": 0.002 * shift / p,
            "search_low": p - 2 * shift,
            "search_high": p + 2 * shift,
            "search_fit": False,
        }
        truth = stored_search(f"truth-{index}", parameters("deep", **physics, **finer))
        truths["threshold"] = truth.threshold
    for name in _QUANTITIES:
        if found.summary[name] is not None:
            yield name, abs(found.summary[name] - truths[name]), found.summary[f"{name}_error"]


def calibration() -> Rows:
    cases = [case for index in range(FAMILIES) for case in _misses(index)]
    for quantity in _QUANTITIES:
        misses, errors = np.array([case[1:] for case in cases if case[0] == quantity]).T
        within, worst = np.mean(misses <= 2 * errors), max(misses / errors)
        caution = np.median(errors) / np.median(misses)
        found = (
            f"given for {len(misses)} of {FAMILIES}; {within:.0%} within two errors; the worst at "
            f"{worst:.1f}; the median error is {caution:.1f} times the median miss"
        )
        yield Row(f"calibration: {quantity}", found, within >= 0.95 and worst <= 4 and caution <= 5)


CHECKS = {"calibration": calibration}
