import math
from pathlib import Path

import pytest
from gbssn.codegen.specs.catalogue import shipped_pages
from gbssn.codegen.specs.mixtures import mixture

import gbssn
from gbssn.kernels.catalogue import Page
from gbssn.parameters.mixtures import mixed
from gbssn.parameters.reading import changed

TWO = {"matter_model": ["scalar", "scalar"], "initial_centre": 0}


def test_two_scalars_are_one_with_a_larger_amplitude(parameters):
    two = gbssn.run(parameters("deep", initial_amplitude=0.2, time_end=5, **TWO), errors=False)
    one = gbssn.run(
        parameters("deep", initial_amplitude=0.2 * math.sqrt(2), time_end=5, initial_centre=0),
        errors=False,
    )
    assert two.max_central_ricci == pytest.approx(one.max_central_ricci, rel=1e-9)
    assert two["central_Psi_2"] * math.sqrt(2) == pytest.approx(one["central_Psi"], abs=1e-10)


def test_a_search_tunes_one_part(parameters):
    tuning = {
        "search_parameter": "initial.amplitude_2",
        "search_tolerance": 1e-3,
        "search_fit": False,
    }
    found = gbssn.search(
        parameters("deep", initial_amplitude=0.2, grid_spacing=0.3, **TWO | tuning), workers=1
    )
    assert found.threshold == pytest.approx(
        math.sqrt(0.3033507**2 - 0.2**2), abs=2 * found.threshold_error
    )


def test_each_part_has_its_own_data_and_options(parameters):
    own = {"initial_profile_2": "formula", "initial_formula_2": "r*exp(-r^2)", "matter_mass_1": 0.5}
    p = changed(parameters("deep", matter_model="Scalar, proca", **own), {"time.end": 1})
    assert [(part.initial.amplitude, part.field_mass) for part in p.parts] == [
        (0.0219, 0.5),
        (1, 1),
    ]
    assert [entry.name for entry in p.fields] == ["Psi", "A_2", "A_im_2"]


def test_the_runtime_and_the_compiler_number_the_parts_alike():
    """The runtime does it for itself, so that a mixture starts without sympy."""
    names = ("scalar", "proca", "charged-scalar", "yang-mills")
    pages = [page for name in names for page in shipped_pages() if page.name == name]
    ours, theirs = mixed(tuple(Page.declared(page.declared()) for page in pages)), mixture(pages)
    assert [option.name for option in ours.options] == [str(o.symbol) for o in theirs.options]
    for entry, other in zip(ours.fields, theirs.fields, strict=True):
        declared = other.declared(has_rate=True)
        for part in ("name", "rate_column", "potential", "when"):
            assert getattr(entry, part) == declared.get(part)


def test_a_stored_mixture_repeats_and_resumes(command):
    line = "evolve --preset deep --set matter.model=[scalar,scalar] --set initial.centre=0"
    first = command(
        line, "--set", "initial.width_2=0.7", "--set", "time.end=0.2", "-o", "a.h5", "--json"
    ).json
    Path("again.toml").write_text(command("parameters a.h5").out, encoding="utf-8")
    assert command("evolve again.toml --json").json["adm_mass"] == first["adm_mass"]
    assert command("evolve --resume a.h5 --set time.end=0.4 --json").json["time"] == 0.4
    assert command("plot a.h5").status == 0


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"initial_width_2": 1}, "needs more names in matter.model"),
        (TWO | {"initial_width_3": 1}, "needs more names"),
        ({"matter_model": ["scalar", "dust"]}, "it is 'dust'"),
        ({"matter_model": []}, "from 1 to 4 names"),
        (TWO | {"initial_lapse_2": "unit"}, "unknown key"),
    ],
)
def test_mistakes_are_named(parameters, values, cause):
    with pytest.raises(gbssn.InputError, match=cause):
        parameters("deep", **values)


def test_vacuum_holds_a_black_hole_and_nothing_else(parameters, command):
    hole = gbssn.run(
        parameters("deep", matter_model="vacuum", initial_profile="schwarzschild"),
        "a.h5",
        errors=False,
    )
    assert (hole.outcome, hole.adm_mass) == ("black-hole", 1)
    assert command("plot a.h5").status == 0
    assert command("search --preset deep --set matter.model=vacuum").status == 2
