import random
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray

import gbssn
from gbssn.io.store.hdf5 import FORMAT_VERSION
from gbssn.io.store.journal import Journal
from gbssn.io.store.migrations import migrate
from gbssn.io.store.record import Variable, columns
from gbssn.io.store.result import Result
from gbssn.io.text.spreadsheet import write_csv

SAMPLES = sorted((Path(__file__).parents[2] / "data").glob("format-*/*.h5"))
UNHURRIED = " --set output.wall_limit_seconds=none"


@pytest.fixture
def run(parameters):
    return gbssn.run(
        parameters("deep", initial_centre=0, initial_amplitude=0.1, time_end=0.2, grid_points=64),
        "run.h5",
    )


def test_xarray_opens_a_run_file(run):
    with xarray.open_dataset("run.h5") as data:
        assert (data["central_Psi"].dims, data["alpha"].dims) == (("time",), ("snapshot", "point"))
        assert data["time"][-1] == data["snapshot"][-1] == 0.2
        assert data.attrs["initial.amplitude"] == 0.1
        assert (data.attrs["format_version"], data.attrs["kernel_hash"]) == (3, run.kernel_hash)


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_there_is_a_sample_of_every_kind(version):
    kinds = {gbssn.load(path).kind for path in SAMPLES if path.parent.name == f"format-{version}"}
    assert kinds == {"run", "search", "echoes", "convergence", "sweep", "solution"}


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_every_stored_format_still_opens_whole(path, command):
    result = gbssn.load(path)
    with xarray.open_dataset(path) as data:
        migrated = {"theta", "horizon_rho", "horizon_z"} - set(data.variables)
        for name in set(result.keys()) - migrated | set(data.data_vars):
            np.testing.assert_array_equal(result[name], data[name])
    assert command("plot -o figure.png", path).status == 0
    assert command("parameters", path).status == (2 if result.kind == "solution" else 0)


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_the_sample_checkpoint_still_resumes(root, command, version):
    shutil.copy(root / f"tests/data/format-{version}/checkpoint.h5", "old.h5")
    resumed = command("evolve --resume old.h5 --json --no-errors").json
    Path("again.toml").write_text(command("parameters old.h5").out, encoding="utf-8")
    fresh = command("evolve again.toml --json --no-errors").json
    assert resumed["finished"]
    for name in ("max_central_ricci", "max_central_density", "proper_time"):
        assert resumed[name] == pytest.approx(fresh[name], rel=1e-6)


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
def test_an_axisymmetric_run_of_format_2_resumes(root, command):
    shutil.copy(root / "tests/data/format-2/axial-checkpoint.h5", "old.h5")
    before = gbssn.load("old.h5")["central_Psi"]
    Path("again.toml").write_text(command("parameters old.h5").out, encoding="utf-8")
    resumed = command("evolve again.toml --resume --no-errors --json -o old.h5" + UNHURRIED).json
    fresh = command("evolve again.toml --no-errors --json" + UNHURRIED).json
    assert (resumed["finished"], resumed["time"]) == (True, 1)
    assert resumed["max_central_ricci"] == pytest.approx(fresh["max_central_ricci"], rel=1e-3)
    np.testing.assert_array_equal(
        gbssn.load("old.h5")["central_Psi"][: len(before) - 1], before[:-1]
    )


@pytest.mark.parametrize("kind", ["search", "echoes"])
def test_a_job_of_an_earlier_release_is_left_as_it_is(root, command, kind):
    shutil.copy(sample := root / f"tests/data/format-2/{kind}.h5", "old.h5")
    Path("same.toml").write_text(command("parameters old.h5").out, encoding="utf-8")
    done = command(f"{kind} same.toml -o old.h5")
    assert (done.status, "can be read but not continued" in done.err) == (2, True)
    assert Path("old.h5").read_bytes() == sample.read_bytes()


def test_the_sample_journal_still_reads(root):
    ((index, row),) = Journal(root / "tests/data/format-1/killed").entries()
    assert (index, row["outcome"]) == (0, "dispersed")


def test_a_foreign_or_newer_file_is_refused_by_name(run, command):
    Path("notes.h5").write_text("hello")
    h5py.File("other.h5", "w").close()
    with h5py.File("run.h5", "r+") as file:
        file.attrs["format_version"] = 99
    causes = {
        "notes.h5": "is not a gbssn file",
        "other.h5": "is not a gbssn file",
        "run.h5": "has format version 99",
    }
    for name, cause in causes.items():
        for verb in ("plot", "evolve --resume", "search -o", "parameters"):
            done = command(verb, name)
            assert done.status == 2
            assert f"{name} {cause}" in done.err


def test_damage_is_noticed_or_harmless(run):
    whole, expected = Path("run.h5").read_bytes(), {name: run[name] for name in run.keys()}  # noqa: SIM118
    rng, refused = random.Random(0), 0
    for k in range(30):
        place = rng.randrange(len(whole))
        Path("bad.h5").write_bytes(
            whole[:place] + (b"\xa5" * 64 + whole[place + 64 :]) * (k % 5 > 0)
        )
        try:
            damaged = gbssn.load("bad.h5")
            assert damaged.summary == run.summary
            for name, values in expected.items():
                np.testing.assert_array_equal(damaged[name], values)
        except gbssn.InputError as error:
            refused += "bad.h5" in str(error)
    assert refused > 15


def test_text_stays_text_in_a_csv():
    rows = [{"name": text, "value": -1.5} for text in ("=1+1", "@x", "a,b", "\x1b[2J")]
    write_csv(Result("sweep", {}, variables=columns("member", rows)), Path("t.csv"))
    assert Path("t.csv").read_text().split() == [
        "name,value",
        "'=1+1,-1.5",
        "'@x,-1.5",
        '"a,b",-1.5',
        "\\x1b[2J,-1.5",
    ]


def test_a_result_never_reads_from_a_file_that_replaced_its_own(run, parameters):
    gbssn.run(parameters("deep", time_end=0), "run.h5", force=True)
    with pytest.raises(gbssn.InputError, match="replaced since it was loaded"):
        run["central_Psi"]


def test_the_horizon_of_an_axisymmetric_run_of_format_2_becomes_a_meridian():
    theta, radii = np.array([1, 3, 5]) * np.pi / 12, np.array([3.0, 2.0, 1.0])
    variables = {
        "snapshot": Variable(("snapshot",), np.arange(4.0)),
        "angle": Variable(("angle",), theta),
        "horizon_r": Variable(("angle",), radii),
    }
    record = {"format": "gbssn-run", "format_version": 2, "parameters": {}}
    record |= {"summary": {"outcome": "black-hole"}, "notes": {"state": {"memory": {}}}}
    migrate(record, variables)
    rho, z = (variables[name].values for name in ("horizon_rho", "horizon_z"))
    assert np.isnan([rho[:-1], z[:-1]]).all()
    assert np.hypot(rho[-1], z[-1]) == pytest.approx([*radii, *radii[::-1]])
    assert np.arctan2(rho[-1], z[-1]) == pytest.approx(np.arange(1, 12, 2) * np.pi / 12)
