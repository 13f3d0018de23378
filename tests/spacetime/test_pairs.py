"""Every pair of features works together, or is refused for a reason of physics."""

from itertools import combinations, product

import numpy as np
import pytest

import gbssn
from gbssn.kernels.catalogue import shipped_pages

MODELS = [page.name for page in shipped_pages() if page.kind == "matter"]
OTHERS = ("mixture", "z4c", "excision", "infinity", "table", "areal")
# Each of these is paired with the models, with the features above and with the other three.
SETTINGS = ("star", "universe", "dimension", "nonminimal")
STAR = {"matter_eos": "ideal-gas", "initial_profile": "tov", "initial_amplitude": 8e-3}
# For each model: its table's column, the power of r in its shape, and data that collapse.
DATA = {
    "scalar": ("Psi", 0, {"initial_amplitude": 0.45}),
    "charged-scalar": ("Psi", 0, {"initial_amplitude": 0.4, "initial_frequency": 0.5}),
    "yang-mills": ("w_shape", 2, {"initial_amplitude": 1.3}),
    "proca": ("A", 1, {"initial_amplitude": 0.9}),
    "fluid": ("energy_density", 0, {"initial_amplitude": 0.12}),
    "nonminimal": ("chi", 0, {"initial_amplitude": 0.45}),
}
# One run serves many pairs, since each needs kernels of its own.
PLAIN = ("z4c", "excision", "table", "areal")
COLLAPSES = [
    ("scalar", OTHERS[1:]),
    ("charged-scalar", OTHERS[1:]),
    ("nonminimal", OTHERS[1:]),
    ("scalar", ("dimension", *PLAIN)),
]
SLOW_COLLAPSES = [
    ("yang-mills", OTHERS[1:]),
    ("proca", PLAIN),
    ("scalar,vacuum,scalar", OTHERS),
    ("fluid,vacuum,scalar", ("mixture", *PLAIN)),
    ("charged-scalar", ("dimension", *PLAIN)),
    ("proca", ("dimension", *PLAIN)),
    ("nonminimal,vacuum,scalar", OTHERS),
    ("nonminimal,vacuum,scalar", ("dimension", "mixture", *PLAIN)),
]
WEAK_MIXTURE = "charged-scalar,proca,yang-mills"
COUPLED_MIXTURE = f"nonminimal,{WEAK_MIXTURE}"
VACUUM = ("z4c", "excision")
# These are the features of the remaining tests, in their order.
SINGLE_CASES = [
    (*WEAK_MIXTURE.split(","), "mixture"),
    (*COUPLED_MIXTURE.split(","), "mixture"),
    ("vacuum", *VACUUM, "dimension"),
    ("star", "fluid", "z4c", "excision"),
    ("star", "fluid", "nonminimal", "mixture", "areal"),
    ("star", "table"),
    ("universe", "fluid", "z4c", "excision", "table"),
    ("universe", "scalar"),
    ("universe", "fluid", "scalar", "mixture"),
    ("universe", "areal"),
]
REFUSALS = {
    ("proca", "infinity"): "needs massless matter",
    ("fluid", "infinity"): "needs matter with a Lagrangian",
    ("vacuum", "infinity"): "needs massless matter",
    ("vacuum", "table"): "has no field",
    ("vacuum", "areal"): "has no field",
    **{("star", model): "needs a fluid" for model in MODELS if model != "fluid"},
    ("star", "infinity"): "needs matter with a Lagrangian",
    ("star", "universe"): "needs flat space",
    ("star", "dimension"): "only for D = 4",
    ("universe", "charged-scalar"): "a universe can hold scalar fields",
    ("universe", "proca"): "a universe can hold scalar fields",
    ("universe", "yang-mills"): "a universe can hold scalar fields",
    ("universe", "vacuum"): "a universe needs a fluid",
    ("universe", "infinity"): "takes no output.radii, infinity",
    ("universe", "dimension"): "only for D = 4",
    ("universe", "nonminimal"): "needs flat space",
    ("dimension", "yang-mills"): "two-dimensional spheres",
    ("dimension", "fluid"): "only for D = 4",
    ("dimension", "infinity"): "only for D = 4",
}


@pytest.fixture
def parameters(root):
    """This is the usual fixture, with the example's model of a field that couples to curvature."""

    def load(preset, **values):
        overrides = {key.replace("_", ".", 1): value for key, value in values.items()}
        is_coupled = "nonminimal" in values.get("matter_model", "")
        specs = [root / "examples/nonminimal_scalar.py"] * is_coupled
        return gbssn.load_parameters(preset=preset, overrides=overrides, specs=specs)

    return load


def write_pulse(header, power=0):
    radius = np.linspace(0, 6, 301)
    table = np.c_[radius, radius**power * np.exp(-(radius**2))]
    np.savetxt("pulse.txt", table, header=header, comments="")


def keys_for(features):
    return {
        "scheme_formulation": "z4c" if "z4c" in features else "bssn",
        "time_past_horizon": "excision" in features,
        "output_infinity": "infinity" in features,
        "gravity_dimension": 5 if "dimension" in features else 4,
        "grid_spacing": 0.2,
    }


def test_the_cases_below_hold_every_pair():
    cases = [(*models.split(","), *features) for models, features in COLLAPSES + SLOW_COLLAPSES]
    # As a part of a mixture, vacuum adds nothing to the other features.
    cases = [[name for name in case if name != "vacuum"] for case in cases]
    cases += [*SINGLE_CASES, ("vacuum", "mixture"), ("vacuum", "nonminimal")]
    covered = {frozenset(pair) for case in (*cases, *REFUSALS) for pair in combinations(case, 2)}
    wanted = [*combinations(OTHERS + SETTINGS, 2), *product(MODELS, OTHERS + SETTINGS)]
    assert [pair for pair in wanted if frozenset(pair) not in covered] == []


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
@pytest.mark.parametrize(
    ("models", "features"),
    [*COLLAPSES, *(pytest.param(*case, marks=pytest.mark.slow) for case in SLOW_COLLAPSES)],
    ids=lambda value: value if isinstance(value, str) else f"D={4 + ('dimension' in value)}",
)
def test_a_collapse_from_an_areal_table_keeps_its_mass(parameters, models, features):
    column, power, data = DATA[models.split(",")[0]]
    write_pulse(f"areal_radius {column}", power)
    data = data | {"initial_profile": "table", "initial_file": "pulse.txt", "matter_model": models}
    if "mixture" in features:
        data |= {"initial_profile_2": "gaussian", "initial_profile_3": "gaussian"}
        data |= {"initial_amplitude_3": 0.1, "initial_centre_3": 0, "initial_width_3": 1.5}
    # The default slicing is left to the first case, since a change of it builds another kernel.
    data |= {"gauge_lapse": "maximal"} if models == "scalar" else {"gauge_lapse": "shock-avoiding"}
    if "infinity" not in features:  # In D = 5 the waves are out in the coarse cells much sooner.
        data |= {"time_end": 6 if "dimension" in features else 12}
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


@pytest.mark.slow
def test_every_other_field_moves_in_the_jordan_frame_of_a_coupled_one(parameters):
    profiles = ("gaussian", "gaussian", "r-gaussian", "r2-gaussian")
    keys = {f"initial_profile_{k}": name for k, name in enumerate(profiles, 1)}
    keys |= {"initial_centre": 0, "initial_amplitude": 0.1, "initial_frequency_2": 0.5}
    keys |= {"matter_xi_1": -1, "time_end": 1}
    test = gbssn.converge(parameters("deep", matter_model=COUPLED_MIXTURE, **keys), workers=1)
    assert "einstein_r_r" in test.orders
    assert min(order for order in test.orders.values() if order is not None) > 5.5


@pytest.mark.parametrize("dimension", [4, 5])
@pytest.mark.slow_for(dimension=[5])
def test_a_vacuum_hole_keeps_its_mass(parameters, dimension):
    hole = {"matter_model": "vacuum", "initial_profile": "schwarzschild", "time_end": 20}
    hole |= {"gravity_dimension": dimension}
    run = gbssn.run(parameters("puncture", **keys_for(VACUUM) | hole), errors=False)
    assert run.time > run.excision_time
    assert abs(run["horizon_mass"] - 1).max() < 1e-6


def test_an_unstable_star_falls_whole_into_its_hole(parameters):
    keys = keys_for(("z4c", "excision")) | STAR | {"initial_perturbation": 0.02}
    run = gbssn.run(parameters("deep", matter_model="fluid", **keys), errors=False)
    assert run.outcome == "black-hole", run.reason
    assert run.time > run.excision_time
    assert run.final_mass == pytest.approx(run.adm_mass, rel=1e-4)
    assert run.horizon_rest_mass == pytest.approx(run["rest_mass"][0], rel=1e-4)


@pytest.mark.slow
def test_a_star_holds_a_coupled_pulse_in_the_areal_radius(parameters):
    keys = {f"{key}_1": value for key, value in STAR.items()} | {"initial_amplitude_1": 1.28e-3}
    keys |= {"initial_radius": "areal", "initial_centre_2": 0, "initial_amplitude_2": 0.05}
    p = parameters("deep", matter_model="fluid,nonminimal", time_end=5, **keys)
    run = gbssn.run(p, errors=False)
    assert run.outcome == "time-limit", run.reason
    areal, field = (run[name][0][:60] for name in ("areal_radius", "chi_2"))
    assert abs(field - 0.05 * np.exp(-(areal**2))).max() < 1e-5
    assert run["central_rest_density"][0] == pytest.approx(1.28e-3, rel=1e-4)
    assert abs(run["rest_mass"] / run["rest_mass"][0] - 1).max() < 1e-10
    assert abs(run["adm_mass"] / run.adm_mass - 1).max() < 1e-4


def test_a_star_beside_a_table_is_refused(parameters):
    write_pulse("r Psi")
    keys = {f"{key}_1": value for key, value in STAR.items()}
    keys |= {"initial_profile_2": "table", "initial_file": "pulse.txt"}
    with pytest.raises(gbssn.InputError, match="only one part of a mixture can be a star"):
        parameters("deep", matter_model="fluid,scalar", **keys)


def test_a_primordial_hole_from_a_table_in_z4c_is_that_of_its_formula_in_bssn(parameters):
    write_pulse("r zeta")
    table = {"initial_profile": "table", "initial_file": "pulse.txt", "scheme_formulation": "z4c"}
    usual, other = (
        gbssn.run(parameters("primordial", initial_amplitude=0.9, **keys), errors=False)
        for keys in ({}, table)
    )
    assert other.outcome == "black-hole", other.reason
    assert other.time > other.excision_time
    assert other.compaction == pytest.approx(usual.compaction, rel=1e-6)
    for name in ("horizon_time", "horizon_mass", "final_mass"):
        assert other.summary[name] == pytest.approx(usual.summary[name], rel=1e-3)


def assert_same_fluctuation(parameters, first, second):
    """Assert that a fluctuation which disperses has the same history in two universes."""
    shared = {"initial_amplitude": 0.3, "time_end": 6, "time_past_horizon": False}
    one, other = (
        gbssn.run(parameters("primordial", **shared | keys), errors=False)
        for keys in (first, second)
    )
    assert one.max_central_contrast == pytest.approx(other.max_central_contrast, rel=1e-4)
    assert one.max_central_contrast > 1.5
    for name in ("central_contrast", "hubble_rate", "scale_factor"):
        assert one[name][-1] == pytest.approx(other[name][-1], rel=1e-3)


@pytest.mark.slow
def test_a_universe_of_a_massless_field_is_that_of_a_stiff_fluid(parameters):
    assert_same_fluctuation(parameters, {"matter_model": "scalar"}, {"matter_w": 1})


@pytest.mark.slow
def test_a_frozen_field_beside_radiation_is_a_cosmological_constant(parameters):
    constant, mass = 0.01, 1e-5  # Then Λ = 8πV = 4πm²Ψ².
    field = {"matter_model": "fluid,scalar", "matter_mass_2": mass}
    field |= {"initial_background_field": np.sqrt(constant / (4 * np.pi)) / mass}
    assert_same_fluctuation(parameters, field, {"gravity_cosmological_constant": constant})


def test_a_universe_warns_that_its_profile_is_not_in_the_areal_radius(parameters):
    with pytest.warns(gbssn.ParameterWarning, match="initial.radius has no effect"):
        parameters("primordial", initial_radius="areal")


@pytest.mark.parametrize(("first", "second"), REFUSALS)
def test_a_pair_that_makes_no_sense_is_refused(parameters, first, second):
    write_pulse("")
    keys = {
        "infinity": {"output_infinity": True},
        "table": {"initial_profile": "table", "initial_file": "pulse.txt"},
        "areal": {"initial_radius": "areal"},
        "star": {"matter_model": "fluid", **STAR},
        "universe": {},
        "dimension": {"gravity_dimension": 5},
    }
    keys |= {model: {"matter_model": model} for model in (*MODELS, "nonminimal")}
    preset = "primordial" if "universe" in (first, second) else "deep"
    with pytest.raises(gbssn.InputError, match=REFUSALS[first, second]):
        gbssn.initial_data(parameters(preset, **keys[first] | keys[second]), errors=False)
