"""Test what a `Result` offers: a file, an xarray dataset, units and a readable form."""

import signal
from pathlib import Path

import numpy as np
import pytest
import xarray

import gbssn
from gbssn.io.store.record import Variable
from gbssn.io.store.result import Result
from gbssn.io.store.units import units
from gbssn.spacetime.kernels import evolution_kernel, job_notes

PULSE = {"initial_centre": 0, "initial_amplitude": 0.2, "gauge_lapse": "1+log"}


@pytest.fixture(scope="module")
def run(parameters):
    return gbssn.run(parameters("deep", time_end=1, output_radii=[1], **PULSE), errors=False)


def test_a_result_is_saved_whole_and_replaces_a_file_only_by_force(run):
    saved = run.save("folder/run.h5")
    assert (saved.summary, saved.parameters) == (run.summary, run.parameters)
    for name in run.keys():  # noqa: SIM118
        np.testing.assert_array_equal(saved[name], run[name])
    with pytest.raises(gbssn.InputError, match="exists"):
        run.save("folder/run.h5")
    again = saved.save("folder/run.h5", force=True)
    assert again.provenance == saved.provenance
    np.testing.assert_array_equal(again["alpha"], run["alpha"])


def test_a_saved_run_resumes(run, parameters):
    run.save("run.h5")
    longer = parameters("deep", time_end=2, output_radii=[1], **PULSE)
    assert gbssn.run(longer, "run.h5", resume=True, errors=False).time == 2


@pytest.mark.parametrize("name", ["checkpoint", "search", "sweep", "solution"])
def test_the_dataset_is_the_one_that_xarray_reads_from_the_file(root, name):
    result = gbssn.load(root / f"tests/data/format-1/{name}.h5").save("copy.h5")
    dataset = result.to_xarray()
    with xarray.open_dataset("copy.h5") as stored:
        xarray.testing.assert_equal(dataset, stored)
        assert dataset.attrs.items() <= stored.attrs.items()
        assert all(dataset[name].attrs == stored[name].attrs for name in stored.variables)


def test_every_array_scales_with_length_as_its_units_say(parameters):
    """A massless field has no scale, so doubling the data's width doubles all lengths."""
    small, large = (
        gbssn.run(
            parameters("deep", initial_width=k, output_radii=[k], output_infinity=True, **PULSE),
            errors=False,
        ).to_xarray()
        for k in (1, 2)
    )
    assert small.attrs["unit_system"].startswith("G = c = 1")
    assert small["central_density"].units == "length^-2"
    for name, array in small.variables.items():
        unit = array.attrs["units"]
        power = {"1": 0, "length": 1}.get(unit) or float(unit.partition("^")[2] or 0)
        tolerance = 1e-3 * np.fmax.reduce(abs(array.values), axis=None, initial=1e-10)
        expected = pytest.approx(array.values, abs=tolerance, nan_ok=True)
        assert large[name].values / 2.0**power == expected, name


def test_a_mass_that_is_given_in_horizon_masses_has_no_unit(parameters):
    p = parameters("primordial")
    notes = job_notes(p, evolution_kernel(p))
    found = [units(name, notes) for name in ("final_mass", "mass_over_horizon_mass", "aged_mass")]
    assert found == ["length", "1", "1"]


def test_a_result_is_shown_to_the_digits_of_its_errors_with_users_text_escaped():
    summary = {"ricci": 292.21873, "ricci_error": 0.0312, "mass": None, "mass_reason": "no hole"}
    summary |= {"reason": "<script>\x1b[2J", "warning": None, "p_low": 0.3033510177567}
    arrays = {"<b>u": Variable(("t",), np.zeros(3))}
    result = Result("run", summary, {"initial.formula": "<i>"}, Path("a&b.h5"), arrays)
    assert repr(result).splitlines() == [
        "gbssn run, stored in a&b.h5",
        "  ricci   292.22 ± 0.03",
        "  mass    none: no hole",
        "  reason  <script>\\x1b[2J",
        "  p_low   0.3033510177567",
        "  arrays  <b>u",
    ]
    page = result._repr_html_()
    for text in ("292.22 ± 0.03", "&lt;script&gt;", "&lt;b&gt;u", "&lt;i&gt;", "a&amp;b", "(t: 3)"):
        assert text in page


def test_a_file_shows_the_verb_and_not_the_home_folder(command, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    r = np.linspace(0, 8, 200)
    np.savetxt("a.csv", np.c_[r, 0.1 * np.exp(-r * r)], delimiter=",")
    line = "sweep --preset deep --job initial --no-errors --set initial.profile=table --workers 1"
    line += " --set initial.file=a.csv --over initial.file=a.csv -o"
    for _ in range(2):  # The second time, it resumes.
        assert command(line, tmp_path / "out.h5").status == 0
    result = gbssn.load("out.h5")
    assert result.provenance["command"] == f"gbssn {line} ~/out.h5"
    assert result.parameters["initial.file"] == result["initial.file"][0] == f"{tmp_path}/a.csv"
    for name in ("out.h5", "out.csv"):
        assert bytes(tmp_path) not in Path(name).read_bytes()


def test_loading_and_saving_keep_a_handler_of_faulthandler(root, spawn):
    script = (
        "import faulthandler, signal, sys, gbssn; faulthandler.register(signal.SIGUSR1);"
        f"gbssn.load(sys.argv[1]).save('copy.h5'); signal.raise_signal({signal.SIGUSR1:d})"
    )
    process = spawn("-c", script, root / "tests/data/format-2/sweep.h5")
    assert "most recent call first" in process.communicate()[1]
    assert process.returncode == 0
