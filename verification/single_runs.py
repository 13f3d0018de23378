"""Check that the outcomes and errors of single runs are true, on seeded random cases.

Each case is a default `gbssn.run`. Its truth is one run on a much finer grid, of the sixth-order
scheme, in the same slicing. Finished cases are kept, so a check that was stopped goes on.

`single-runs` has fields in general relativity in four dimensions. `single-runs-more` has fluid
pulses, stars, primordial fluctuations, other dimensions and a field that couples to the curvature.
"""

import json
import random
import warnings
from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

import gbssn
from gbssn.execution.workers import started_workers
from gbssn.parameters.model import Parameters
from gbssn.parameters.reading import changed
from gbssn.parameters.resuming import fingerprint
from gbssn.parameters.writing import stored
from gbssn.spacetime.jobs.ladder import at_level, unrecorded_run

from .common import EXAMPLES, STORE, Row, Rows, parameters, stored_search

FAMILIES, CASES = 20, 200
_MODELS = ("massless", "massive", "massless", "yang-mills", "charged")
_PRESETS = ("deep",) * 14 + ("puncture",) * 3 + ("paper",) * 2 + ("axisymmetric",)
# The truth is so many levels of √2 finer than a case's finest run, but at most at the last level.
_FINER, _LAST = 3, 6
_SPECS = {"nonminimal": (EXAMPLES / "nonminimal_scalar.py",)}
# Each further kind has this many cases, which are drawn from this many families.
_CASES_OF_A_KIND, _FAMILIES_OF_A_KIND = 10, 5
# A case lies no nearer to its threshold than this power of ten. Explicit steps cost more there.
_NEAREST = {"fluid": -4, "primordial": -3, "dimension": -7, "coupled": -7}
KINDS = (*_NEAREST, "star")

Case = tuple[str, dict[str, Any]]  # These are a preset and keys.


def _parameters(preset: str, keys: dict[str, Any]) -> Parameters:
    return parameters(preset, _SPECS.get(keys.get("matter_model", ""), ()), **keys)


def _family(index: int) -> dict[str, Any]:
    """Return the keys of one family of data, all but its amplitude."""
    chance, model = random.Random(f"family {index}"), _MODELS[index % len(_MODELS)]
    width = round(10 ** chance.uniform(-1, 1), 3)
    profile = chance.choice(["gaussian", "r2-gaussian", "sech", "tanh", "formula"])
    centre = chance.choice([0, round(chance.uniform(4, 6) * width, 3)])
    keys = {"initial_profile": profile, "initial_width": width, "initial_centre": 0}
    if profile == "gaussian":
        keys["initial_centre"] = centre
    elif profile == "tanh":
        keys["initial_centre"] = round(6 * width, 3)
    elif profile == "formula":
        keys["initial_formula"] = f"cos({chance.uniform(0, 2):.2f}*r/width) * exp(-(r/width)^2)"
    if model == "massive":
        keys["matter_mass"] = round(chance.uniform(0.05, 0.2) / width, 4)
    elif model == "charged":
        keys |= {"matter_model": "charged-scalar", "matter_charge": round(1 / width, 4)}
        keys["initial_frequency"] = round(chance.uniform(0.2, 1) / width, 4)
    elif model == "yang-mills":
        width = round(chance.uniform(0.4, 1), 3)
        keys = {"matter_model": model, "initial_profile": "r2-gaussian"}
        keys |= {"initial_width": width, "initial_centre": 0}
    return keys


@cache
def _threshold(index: int) -> float:
    keys = _family(index) | {"search_fit": False, "search_tolerance": 1e-9, "grid_spacing": 0.12}
    found = stored_search(f"single-runs-family-{index}", parameters("deep", **keys))
    # A strongly charged family may have no threshold, since its strongest data still disperse.
    return float(found.threshold or found["p"][found["outcome"] == "dispersed"].max())


def _share_of_threshold(chance: random.Random, nearest: float) -> float:
    """Return an amplitude over its threshold. One in five is weak, and the rest lie about 1."""
    if chance.random() < 0.2:
        return 10 ** chance.uniform(-5, -0.3)
    return 1 + chance.choice([-1, 1]) * 10 ** chance.uniform(nearest, -0.5)


def _case(index: int) -> Case:
    chance = random.Random(f"case {index}")
    preset, family = chance.choice(_PRESETS), index % FAMILIES
    if preset != "deep":  # The other models would each need three more kernels.
        family = family // len(_MODELS) * len(_MODELS) + chance.choice([0, 2])
    share = _share_of_threshold(chance, -7)
    return preset, _family(family) | {"initial_amplitude": share * _threshold(family)}


def _family_of_kind(kind: str, index: int) -> Case:
    """Return the preset and the keys of one family of a further kind, all but its amplitude."""
    chance = random.Random(f"{kind} family {index}")
    keys: dict[str, Any] = {"initial_width": round(10 ** chance.uniform(-1, 1), 3)}
    if kind == "primordial":
        keys |= {"initial_profile": "super-gaussian", "initial_q": round(chance.uniform(0.7, 3), 2)}
        keys["initial_curvature"] = chance.choice(["zeta", "K"])
        keys["initial_hubble_mass"] = round(10 ** chance.uniform(-1, 1), 3)
        return "primordial", keys | {"matter_w": chance.choice([1 / 3, 1 / 3, 0.2, 0.5])}
    keys["initial_profile"] = chance.choice(["gaussian", "r2-gaussian", "sech"])
    if kind == "fluid":
        keys |= {"matter_model": "fluid", "matter_w": round(chance.uniform(0.1, 0.6), 2)}
        keys["initial_radius"] = "areal"
    elif kind == "dimension":
        keys["gravity_dimension"] = chance.choice([3.5, 4.5, 5, 6, 7])
    else:
        keys |= {"matter_model": "nonminimal", "matter_xi": round(chance.uniform(-1, 0.1), 2)}
    return "deep", keys | {"initial_centre": 0}


@cache
def _threshold_of_kind(kind: str, index: int) -> float:
    preset, keys = _family_of_kind(kind, index)
    keys |= {"search_fit": False, "search_tolerance": 10.0 ** (_NEAREST[kind] - 1)}
    return float(stored_search(f"single-runs-{kind}-{index}", _parameters(preset, keys)).threshold)


def _star(chance: random.Random) -> Case:
    """Return a stable star that rings for a while, or an unstable one that is made to collapse."""
    keys = {"matter_model": "fluid", "matter_eos": "ideal-gas", "initial_profile": "tov"}
    if chance.random() < 0.5:  # The heaviest star has a central density of 3.18e-3.
        density, more = chance.uniform(5e-4, 2.5e-3), {"time_end": round(chance.uniform(20, 60))}
    else:
        density, more = chance.uniform(5e-3, 9e-3), {}
    push = {"initial_amplitude": density, "initial_perturbation": chance.uniform(0.01, 0.05)}
    return "deep", keys | push | more


def _further_case(index: int) -> Case:
    number, place = divmod(index, len(KINDS))
    kind, family = KINDS[place], number % _FAMILIES_OF_A_KIND
    chance = random.Random(f"{kind} case {number}")
    if kind == "star":
        return _star(chance)
    preset, keys = _family_of_kind(kind, family)
    amplitude = _share_of_threshold(chance, _NEAREST[kind]) * _threshold_of_kind(kind, family)
    if preset == "deep" and chance.random() < 0.2:
        preset = "puncture"
    return preset, keys | {"initial_amplitude": amplitude}


def _truth(p: Parameters, level: int) -> Any:
    """Return the summary of one much finer run. It is kept, since it costs more than its case."""
    path = STORE / f"single-run-truth-{fingerprint(stored(p), str(level))}.json"
    if not path.exists():
        path.write_text(json.dumps(unrecorded_run(at_level(p, level))))
    return json.loads(path.read_text())


def _compared(preset: str, keys: dict[str, Any]) -> dict[str, Any]:
    """Return a case's summary, that of its truth, and those of its own resolutions."""
    p = _parameters(preset if preset in ("puncture", "primordial") else "deep", keys)
    try:
        gbssn.initial_data(p, errors=False)
    except gbssn.InputError:  # The constraints have no solution for data this strong.
        return _compared(preset, keys | {"initial_amplitude": 0.9 * keys["initial_amplitude"]})
    with warnings.catch_warnings(action="ignore", category=gbssn.ParameterWarning):
        found = gbssn.run(_parameters(preset, keys), workers=1)
        finest = round(2 * np.log2(found.finest_resolution))
        level = min(finest + _FINER, _LAST) - (preset == "puncture")
        truth = _truth(changed(p, {"gauge.lapse": found.slicing}), level)
    levels = found.notes["progress"]["finished"]
    return {
        "preset": preset,
        "keys": keys,
        "found": found.summary,
        "truth": truth,
        "levels": levels,
    }


def _all_cases(name: str, case_at: Callable[[int], Case], count: int) -> list[dict[str, Any]]:
    paths = [STORE / f"{name}-{index}.json" for index in range(count)]
    missing = [(index, *case_at(index)) for index, path in enumerate(paths) if not path.exists()]
    with started_workers(None, None) as team:
        for k, found in team.completed(_compared, [case[1:] for case in missing]):
            paths[missing[k][0]].write_text(json.dumps(found))
    return [json.loads(path.read_text()) for path in paths]


def misses(case: dict[str, Any]) -> dict[str, float]:
    """Return the distance of each number from its truth, in units of its error."""
    found, truth = case["found"], case["truth"]
    names = [name for name in found if found.get(f"{name}_error") and truth.get(name) is not None]
    if case["preset"] == "axisymmetric":  # It takes another criterion for when to stop.
        names = [name for name in names if name not in ("time", "proper_time")]
    return {name: abs(found[name] - truth[name]) / found[f"{name}_error"] for name in names}


def _judged(label: str, cases: list[dict[str, Any]]) -> Rows:
    outcomes = Counter(case["found"]["outcome"] for case in cases)
    judged = [case for case in cases if case["truth"]["outcome"] != "failed"]
    decided = [case for case in judged if case["found"]["outcome"] not in ("failed", "undecided")]
    false = sum(case["found"]["outcome"] != case["truth"]["outcome"] for case in decided)
    counts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common())
    found = f"{counts}; {false} false; {len(cases) - len(judged)} without a truth"
    have_run = outcomes["failed"] <= 0.01 * len(cases) and len(judged) >= 0.95 * len(cases)
    yield Row(f"{label}: outcomes", found, have_run and not false)
    distances = np.array([miss for case in judged for miss in misses(case).values()])
    within, worst = np.mean(distances <= 2), distances.max()
    found = f"of {len(distances)}, {within:.1%} lie within two errors; the worst at {worst:.1f}"
    yield Row(f"{label}: numbers", found, within >= 0.95 and worst <= 4)


def single_runs() -> Rows:
    return _judged("single runs", _all_cases("single-run", _case, CASES))


def single_runs_more() -> Rows:
    cases = _all_cases("single-run-more", _further_case, _CASES_OF_A_KIND * len(KINDS))
    return _judged("single runs of further kinds", cases)


CHECKS = {"single-runs": single_runs, "single-runs-more": single_runs_more}
