"""Test the output files on cluster file systems, and the provenance that they record."""

import errno
import fcntl
import os
import stat
import sys
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest
import xarray

import gbssn
from gbssn.io.claims import claimed
from gbssn.io.store.record import columns
from gbssn.io.store.result import Result, save
from gbssn.io.text.spreadsheet import write_csv

TABLE = Result("sweep", {"done": 1}, variables=columns("member", [{"steps": 3}]))


@pytest.fixture(autouse=True)
def _short_lock_timeout(monkeypatch):
    monkeypatch.setattr("gbssn.io.claims._LONGEST_WAIT", 0.05)


@pytest.mark.parametrize("write", [save, write_csv])
def test_a_link_is_followed_and_a_file_keeps_its_mode(write):
    Path("scratch").mkdir()
    (link := Path("out")).symlink_to(target := Path("scratch/real"))
    write(TABLE, link)
    target.chmod(0o640)
    write(TABLE, link)
    assert link.is_symlink()
    assert stat.S_IMODE(target.stat().st_mode) == 0o640
    assert os.listdir("scratch") == ["real"]


def test_a_link_shares_the_lock_of_its_file():
    Path("link.h5").symlink_to("real.h5")
    with (
        claimed("real.h5"),
        pytest.raises(gbssn.InputError, match=r"being written by another process$"),
        claimed("link.h5"),
    ):
        pass


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_flock(monkeypatch, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(fcntl, "flock", refuse)
    for _ in range(2):
        with claimed("out.h5") as path:
            save(TABLE, path)
            with pytest.raises(gbssn.InputError, match="another process"), claimed("out.h5"):
                pass
    assert os.listdir() == ["out.h5"]


def test_a_kill_leaves_no_lock_in_the_way_without_flock(spawn):
    script = (
        "import errno, fcntl, os; from gbssn.io.claims import claimed\n"
        "def refuse(*_): raise OSError(errno.ENOLCK, '')\n"
        "fcntl.flock = refuse\n"
        "with claimed('out.h5'): os._exit(7)"
    )
    assert [spawn("-c", script).wait() for _ in range(2)] == [7, 7]


def test_a_result_records_how_it_was_made():
    notes = {"specs": {"matter": {"name": "mine.py", "source": "raise SystemExit"}}}
    save(Result("solution", {}, notes=notes), Path("out.h5"))
    about = gbssn.load("out.h5").provenance
    assert about["command"].startswith(f"python {Path(sys.argv[0]).name}")
    assert abs(datetime.now(UTC) - datetime.fromisoformat(about["date"])).total_seconds() < 600
    assert about["libraries"]["numpy"] == np.__version__
    assert about["specs"] == {"mine.py": "raise SystemExit"}
    with xarray.open_dataset("out.h5") as dataset:
        assert dataset.attrs["command"] == about["command"]


def test_xarray_finds_the_radius_and_the_long_names(parameters):
    gbssn.run(parameters("deep", time_end=0, output_radii=[1]), "run.h5")
    save(TABLE, Path("table.h5"))
    with xarray.open_dataset("run.h5") as run, xarray.open_dataset("table.h5") as table:
        assert {"r", "areal_radius"} <= set(run["Psi"].isel(snapshot=0).coords)
        assert run["alpha"].long_name == "lapse α"
        for variable in (*run.variables.values(), *table.variables.values()):
            assert variable.attrs["long_name"]
