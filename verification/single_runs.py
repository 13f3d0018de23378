"""Check that the outcomes and errors of single runs are true, on seeded random cases.

Each case is a default `gbssn.run`. Its truth is one run on a much finer grid, of the sixth-order
scheme, in the same slicing. Finished cases are kept, so a check that was stopped goes on.
"""

import json
import random
import warnings
from collections import Counter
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

from .common import STORE, Row, Rows, parameters, stored_search

FAMILIES, CASES = 20, 200
_MODELS = ("massless", "massive", "massless", "yang-mills", "charged")
_PRESETS = ("deep",) * 14 + ("puncture",) * 3 + ("paper",) * 2 + ("axisymmetric",)
# The truth is so many levels of √2 finer than a case's finest run, but at most at the last level.
_FINER, _LAST = 3, 6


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


def _case(index: int) -> tuple[str, dict[str, Any]]:
    """Return a case's preset and keys. One in five is weak, and the rest lie about a threshold."""
    chance = random.Random(f"case {index}")
    preset, family = chance.choice(_PRESETS), index % FAMILIES
    if preset != "deep":  # The other models would each need three more kernels.
        family = family // len(_MODELS) * len(_MODELS) + chance.choice([0, 2])
    if chance.random() < 0.2:
        share = 10 ** chance.uniform(-5, -0.3)
    else:
        share = 1 + chance.choice([-1, 1]) * 10 ** chance.uniform(-7, -0.5)
    return preset, _family(family) | {"initial_amplitude": share * _threshold(family)}


def _truth(p: Parameters, level: int) -> Any:
    """Return the summary of one much finer run. It is kept, since it costs more than its case."""
    path = STORE / f"single-run-truth-{fingerprint(stored(p), str(level))}.json"
    if not path.exists():
        path.write_text(json.dumps(unrecorded_run(at_level(p, level))))
    return json.loads(path.read_text())


def _compared(preset: str, keys: dict[str, Any]) -> dict[str, Any]:
    """Return a case's summary, that of its truth, and those of its own resolutions."""
    try:
        gbssn.initial_data(parameters("deep", **keys), errors=False)
    except gbssn.InputError:  # The constraints have no solution for data this strong.
        return _compared(preset, keys | {"initial_amplitude": 0.9 * keys["initial_amplitude"]})
    with warnings.catch_warnings(action="ignore", category=gbssn.ParameterWarning):
        found = gbssn.run(parameters(preset, **keys), workers=1)
        finest = round(2 * np.log2(found.finest_resolution))
        p = parameters("puncture" if preset == "puncture" else "deep", **keys)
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


def _all_cases() -> list[dict[str, Any]]:
    paths = [STORE / f"single-run-{index}.json" for index in range(CASES)]
    missing = [(index, *_case(index)) for index, path in enumerate(paths) if not path.exists()]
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


def single_runs() -> Rows:
    cases = _all_cases()
    outcomes = Counter(case["found"]["outcome"] for case in cases)
    judged = [case for case in cases if case["truth"]["outcome"] != "failed"]
    decided = [case for case in judged if case["found"]["outcome"] not in ("failed", "undecided")]
    false = sum(case["found"]["outcome"] != case["truth"]["outcome"] for case in decided)
    counts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common())
    found = f"{counts}; {false} false; {len(cases) - len(judged)} without a truth"
    is_right = not false and outcomes["failed"] <= 0.01 * CASES and len(judged) >= 0.95 * CASES
    yield Row("single runs: outcomes", found, is_right)
    distances = np.array([miss for case in judged for miss in misses(case).values()])
    within, worst = np.mean(distances <= 2), distances.max()
    found = f"of {len(distances)}, {within:.1%} lie within two errors; the worst at {worst:.1f}"
    yield Row("single runs: numbers", found, within >= 0.95 and worst <= 4)


CHECKS = {"single-runs": single_runs}
