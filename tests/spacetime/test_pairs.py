"""Every pair of features works together, or is refused for a reason of physics."""

from itertools import combinations

import numpy as np
import pytest

import gbssn
from gbssn.kernels.catalogue import shipped_pages

MODELS = [page.name for page in shipped_pages() if page.kind == "matter"]
OTHERS = ("mixture", "z4c", "excision", "infinity", "table", "areal")
# For each model: its table's column, the power of r in its shape, and data that collapse.
DATA = {
    "scalar": ("Psi", 0, {"initial_amplitude": 0.45}),
    "charged-scalar": ("Psi", 0, {"initial_amplitude": 0.4, "initial_frequency": 0.5}),
    "yang-mills": ("w_shape", 2, {"initial_amplitude": 1.3}),
    "proca": ("A", 1, {"initial_amplitude": 0.9}),
    "fluid": ("energy_density", 0, {"initial_amplitude": 0.12}),
}
# One run serves many pairs, since each needs kernels of its own.
COLLAPSES = {
    "scalar": OTHERS[1:],
    "charged-scalar": OTHERS[1:],
    "yang-mills": OTHERS[1:],
    "proca": ("z4c", "excision", "table", "areal"),
    "scalar,vacuum,scalar": OTHERS,
    "fluid,vacuum,scalar": ("mixture", "z4c", "excision", "table", "areal"),
}
WEAK_MIXTURE = "charged-scalar,proca,yang-mills"
VACUUM = ("z4c", "excision")
REFUSALS = {
    ("proca", "infinity"): "needs massless matter",
    ("fluid", "infinity"): "needs matter with a Lagrangian",
    ("vacuum", "infinity"): "needs massless matter",
    ("vacuum", "table"): "has no field",
    ("vacuum", "areal"): "has no field",
}


def keys_for(features):
    return {
        "scheme_formulation": "z4c" if "z4c" in features else "bssn",
        "time_past_horizon": "excision" in features,
        "output_infinity": "infinity" in features,
        "grid_spacing": 0.2,
    }


def test_the_cases_below_hold_every_pair():
    cases = [(*models.split(","), *features) for models, features in COLLAPSES.items()]
    cases = [
        [name for name in case if name != "vacuum"] for case in cases
    ]  # It adds nothing there.
    cases += [(*WEAK_MIXTURE.split(","), "mixture"), ("vacuum", "mixture"), ("vacuum", *VACUUM)]
    covered = {frozenset(pair) for case in (*cases, *REFUSALS) for pair in combinations(case, 2)}
    wanted = [*combinations(OTHERS, 2), *((model, other) for model in MODELS for other in OTHERS)]
    assert [pair for pair in wanted if frozenset(pair) not in covered] == []


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
@pytest.mark.parametrize("models", COLLAPSES)
@pytest.mark.slow_for(models=["yang-mills", "proca", "scalar,vacuum,scalar", "fluid,vacuum,scalar"])
def test_a_collapse_from_an_areal_table_keeps_its_mass(parameters, models):
    (column, power, data), features = DATA[models.split(",")[0]], COLLAPSES[models]
    radius = np.linspace(0, 6, 301)
    table = np.c_[radius, radius**power * np.exp(-(radius**2))]
    np.savetxt("pulse.txt", table, header=f"areal_radius {column}", comments="")
    data = data | {"initial_profile": "table", "initial_file": "pulse.txt", "matter_model": models}
    if "mixture" in features:
        data |= {"initial_profile_2": "gaussian", "initial_profile_3": "gaussian"}
        data |= {"initial_amplitude_3": 0.1, "initial_centre_3": 0, "initial_width_3": 1.5}
    # The default slicing is left to the first case, since a change of it builds another kernel.
    data |= {"gauge_lapse": "maximal"} if models == "scalar" else {"gauge_lapse": "shock-avoiding"}
    data |= {} if "infinity" in features else {"time_end": 12}
    run = gbssn.run(parameters("deep", **keys_for(features) | data), errors=False)
    assert run.outcome == "black-hole", run.reason
    assert run.time > run.excision_time

    stored = "pressure" if "fluid" in models else column.split("_")[0]
    r, areal, field = (run[name][0][:60] for name in ("r", "areal_radius", stored))
    field = field * (3 if stored == "pressure" else 1)
    if models == "proca":  # It is the component of a one-form.
        field = field / np.gradient(areal, r, edge_order=2)
    shape = field * (r**power if models == "yang-mills" else 1)
    exact = data["initial_amplitude"] * areal**power * np.exp(-(areal**2))
    assert abs(shape - exact).max() < (1e-2 if models == "proca" else 1e-5)

    if "infinity" in features:
        assert run.final_mass + run.radiated_energy == pytest.approx(run.adm_mass, rel=3e-4)
    else:  # Nothing has reached the sponge yet.
        assert abs(run["adm_mass"][-1] / run.adm_mass - 1) < 1e-3


@pytest.mark.slow
def test_weak_fields_of_a_mixture_evolve_as_each_does_alone(parameters):
    shared = {"initial_centre": 0, "initial_amplitude": 1e-6, "time_end": 1, "time_step": 0.05}
    shared |= {"grid_refine": False, "grid_spacing": 0.3}
    profiles = dict(
        zip(WEAK_MIXTURE.split(","), ("gaussian", "r-gaussian", "r2-gaussian"), strict=True)
    )
    own = {f"initial_profile_{k}": name for k, name in enumerate(profiles.values(), 1)}
    mixed = gbssn.run(parameters("deep", matter_model=WEAK_MIXTURE, **shared | own), errors=False)
    alone = [
        gbssn.run(
            parameters("deep", matter_model=model, initial_profile=name, **shared), errors=False
        )
        for model, name in profiles.items()
    ]
    assert mixed.adm_mass == pytest.approx(sum(run.adm_mass for run in alone), rel=1e-9, abs=0)
    for run, name, ending in zip(alone, ("Psi", "A", "w"), ("", "_2", "_3"), strict=True):
        assert (
            abs(mixed[name + ending][-1] - run[name][-1]).max() < 1e-12 < abs(run[name][-1]).max()
        )


def test_a_vacuum_hole_keeps_its_mass(parameters):
    hole = {"matter_model": "vacuum", "initial_profile": "schwarzschild", "time_end": 20}
    run = gbssn.run(parameters("puncture", **keys_for(VACUUM) | hole), errors=False)
    assert run.time > run.excision_time
    assert abs(run["horizon_mass"] - 1).max() < 1e-6


@pytest.mark.parametrize(("model", "feature"), REFUSALS)
def test_a_pair_that_makes_no_sense_is_refused(parameters, model, feature):
    np.savetxt("pulse.txt", np.c_[np.arange(9), np.exp(-(np.arange(9) ** 2))])
    keys = {
        "infinity": {"output_infinity": True},
        "table": {"initial_profile": "table", "initial_file": "pulse.txt"},
        "areal": {"initial_radius": "areal"},
    }
    with pytest.raises(gbssn.InputError, match=REFUSALS[model, feature]):
        parameters("deep", matter_model=model, **keys[feature])
