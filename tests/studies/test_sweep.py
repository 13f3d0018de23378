import csv
import json
import os
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray

import gbssn
from gbssn.cli.main import main
from gbssn.spacetime.kernels import KernelMismatchError
from gbssn.studies.subjects.kinds import subject_of
from gbssn.studies.sweep import _member

SWEEP = "sweep --preset deep --set initial.centre=0 --quiet"
LONG = f"{SWEEP} --over initial.amplitude=0.1:0.4:32 --no-errors --set gauge.lapse=1+log"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """The table of an undisturbed local sweep."""
    path = tmp_path_factory.mktemp("whole") / "whole.h5"
    assert main([*LONG.split(), "-o", str(path)]) == 0
    return path.with_suffix(".csv").read_text()


def journal_has(name, lines):
    path = Path(f"{name}.h5.journal")
    return lambda: path.exists() and path.read_text().count("\n") >= lines


def test_a_failed_member_does_not_stop_the_rest(command, parameters):
    done = command(
        f"{SWEEP} --over initial.amplitude=0.1,0.4,50 --over initial.width=1:2:2 -o s.h5 --json"
    )
    assert (done.status, done.json["members"], done.json["failed"]) == (0, 6, 2)
    rows = list(csv.DictReader(Path("s.csv").read_text(encoding="utf-8").splitlines()))
    assert [row["outcome"] for row in rows] == 2 * ["dispersed"] + 2 * ["black-hole"] + 2 * [
        "failed"
    ]
    alone = gbssn.run(parameters("deep", initial_centre=0, initial_amplitude=0.4, initial_width=2))
    assert float(rows[3]["horizon_mass"]) == alone.horizon_mass
    with xarray.open_dataset("s.h5") as table:
        assert table["horizon_mass"][3] == alone.horizon_mass
        assert "no solution" in str(table["reason"][4].item())
    assert Path("s.png").exists()
    assert "another sweep" in command(f"{SWEEP} --over initial.amplitude=0.2 -o s.h5").err


def test_a_sweep_shows_and_stores_the_warnings_of_its_members(parameters):
    over = {"initial.centre": [0, 1], "initial.amplitude": [0.01, 0.02]}
    with pytest.warns(
        gbssn.ParameterWarning, match="member 2 and 1 more: Psi has a slope at r = 0"
    ):
        table = gbssn.sweep(parameters("deep"), over=over, job="initial")
    assert [bool(text) for text in table["warning"]] == [False, False, True, True]
    assert (table.warned, (table["adm_mass_error"] > 0).all()) == (2, True)


def test_a_sweep_of_searches(parameters):
    p = parameters(
        "deep", initial_centre=0, search_tolerance=1e-3, search_fit=False, grid_spacing=0.3
    )
    table = gbssn.sweep(p, over={"initial.width": np.array([1, 10])}, job="search")
    assert table["p_low"] == pytest.approx([0.3033, 0.3033], rel=2e-3)


def test_a_killed_sweep_resumes(spawn, command, wait_until, whole):
    process = spawn(f"-m gbssn {LONG} -o cut.h5")
    wait_until(journal_has("cut", 3))
    process.kill()
    process.communicate()
    with Path("cut.h5.journal").open("a") as journal:
        journal.write('{"format_version": 1, "entry": [2')
    assert command(f"{LONG} -o cut.h5").status == 0
    assert Path("cut.csv").read_text() == whole


@pytest.mark.slow
def test_dask_gives_the_local_table_though_a_worker_is_killed(
    spawn, command, wait_until, tmp_path, root, whole
):
    unwatched = {"DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False"}
    quiet = {"stdout": None, "stderr": None, "env": os.environ | unwatched}
    local = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
    spawn(f"-m dask scheduler {local} --port 0 --scheduler-file at.json", **quiet)
    wait_until(lambda: Path("at.json").exists() and Path("at.json").read_text().endswith("}"))
    address = json.loads(Path("at.json").read_text())["address"]
    workers = []
    for name in "ab":  # each in a folder of its own, where the client's files are not
        (tmp_path / name).mkdir()
        workers.append(
            spawn(f"-m dask worker {address} {local} --no-nanny --nthreads 1", cwd=name, **quiet)
        )
    from distributed import Client

    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
    process = spawn(f"-m gbssn {LONG} -o remote.h5 --scheduler {address}")
    wait_until(journal_has("remote", 3))
    workers[0].kill()
    assert process.poll() is None
    assert all(line.startswith("warning: ") for line in process.communicate()[1].splitlines())
    assert process.returncode == 0
    assert Path("remote.csv").read_text() == whole

    search = "search --preset deep --set initial.centre=0 --set search.tolerance=1e-7"
    search += " --set search.fit=false --set grid.spacing=0.3 --workers 2 --json -o"
    remote, here = (
        command(search, "r.h5", "--scheduler", address).json,
        command(search, "l.h5").json,
    )
    assert remote | {"output": ""} == here | {"output": ""}

    shutil.copy(root / "examples/sigma_model.py", "sigma.py")
    own = f"{SWEEP} --spec sigma.py --set matter.model=sigma --set initial.profile=r-gaussian"
    own += " --over initial.amplitude=0.5,1 -o"
    assert command(own, "r-own.h5", "--scheduler", address).status == 0
    command(own, "l-own.h5")
    assert Path("r-own.csv").read_text() == Path("l-own.csv").read_text()


def test_a_worker_with_other_equations_is_refused(parameters):
    with pytest.raises(KernelMismatchError, match="same gbssn"):
        _member(subject_of(parameters("deep")), "another kernel", "evolve", True)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_local_sweep_opens_no_socket(parameters):
    def sockets():
        links = [os.path.realpath(path) for path in Path("/proc/self/fd").iterdir()]
        return {link for link in links if "socket:" in link}

    before, seen = sockets(), []
    p = parameters("deep", initial_centre=0, time_end=0.1)
    gbssn.sweep(
        p,
        over={"initial.amplitude": [0.1, 0.2]},
        workers=2,
        progress=lambda *_: seen.append(sockets() - before),
    )
    assert seen == [set(), set()]


@pytest.mark.parametrize(
    ("over", "message"),
    [
        ("", "--over KEY=VALUES"),
        ("--over initial.width=1,-2", "initial.width should be greater"),
        ("--over initial.width=1:2", "START:STOP:COUNT"),
        ("--over initial.width=1:2:1e9", "limit of 100,000"),
        ("--over initial.width=1:2:1000 --over initial.centre=1:2:1000", "limit of 100,000"),
        ("--over gauge.mu=1,2", "no effect"),
        ("--over initial.amplitude=1,2 --job search", "cannot be swept"),
    ],
)
def test_a_bad_sweep_is_refused_at_once(command, over, message):
    done = command(f"sweep {over}")
    assert done.status == 2
    assert message in done.err
    assert not list(Path().iterdir())
