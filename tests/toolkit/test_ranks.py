"""Test runs on two MPI ranks, each under a time limit. The cases are in `ranks_job.py`."""

import os
import runpy
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import gbssn

JOB = str(Path(__file__).with_name("ranks_job.py"))
# The package mpich, in the extra dev, provides this.
MPIEXEC = str(Path(sys.executable).with_name("mpiexec"))
LIMIT = 200  # seconds


@pytest.fixture
def launch():
    """Start a script on two ranks. At the limit MPICH's launcher kills them."""
    started = []

    def start(*arguments):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        environment = os.environ | {"MPIEXEC_TIMEOUT": str(LIMIT)}
        command = [MPIEXEC, "-n", "2", sys.executable, *arguments]
        started.append(subprocess.Popen(command, env=environment, **options))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        with process:
            pass


@pytest.mark.parametrize(
    "cases",
    [
        "different_data different_checkpoints",
        "pending_message stops_that_differ",
        "communicators pmix",
        "little_memory bound_cores caught_errors",
    ],
)
def test_two_ranks(launch, cases):
    process = launch(JOB, *cases.split())
    said, _ = process.communicate(timeout=LIMIT)
    assert (process.returncode, said.count(" passed")) == (0, len(cases.split())), said


def test_a_rank_that_fails_alone_ends_the_others(launch):
    process = launch(JOB, "lone_failure")
    said, _ = process.communicate(timeout=LIMIT / 2)
    assert process.returncode
    assert "ZeroDivisionError" in said


def test_the_first_rank_stores_before_a_signal_ends_those_that_wait(launch, wait_until):
    process = launch(JOB, "signalled")
    wait_until(Path("running").exists)
    for rank in (1, 0):
        os.kill(int(Path(f"pid{rank}").read_text()), signal.SIGTERM)
    process.communicate(timeout=LIMIT)
    stored = gbssn.load("s.h5")
    assert (stored.finished, stored.steps > 0) == (False, True)


def test_a_communicator_is_checked():
    with pytest.raises(gbssn.InputError, match="an intracommunicator of mpi4py, or False"):
        gbssn.solve(runpy.run_path(JOB)["SETUP"], communicator="world")


SCRIPT = """
import dataclasses, importlib, runpy, sys, numpy as np, gbssn
importlib.import_module("gbssn.toolkit.rules")._BATCH = 5000  # so that steps come in batches
names = runpy.run_path(sys.argv[1])
box = gbssn.Box(*(gbssn.Interval(-4, 4, cells) for cells in (37, 12, 12)))
data = {"u": names["exact"], "v": 0}
wave = gbssn.Setup(names["wave"], box, data, end=2, step=0.1, integrator="rk4")
rings = runpy.run_path(sys.argv[2])["SETUP"].changed({"cells": 25, "step": 2e-3})
rings = dataclasses.replace(rings, system=dataclasses.replace(rings.system, diagnostics={}))
for name, setup in (("wave", wave), ("rings", rings)):
    output = f"{name}{sys.argv[3]}.h5"
    gbssn.solve(setup, output=output, snapshots=3, wall_limit_seconds=0)
    for _ in range(2):
        stored = gbssn.solve(setup, output=output, snapshots=3, resume=True)
    plain = gbssn.solve(setup, snapshots=3)
    assert all(np.array_equal(plain[key], stored[key]) for key in stored.keys())
assert gbssn.solve(rings, integrator="rodas", end=0.004).steps == 2
try:
    gbssn.solve(rings, output=output)
except gbssn.InputError as error:
    print(error)
"""


def test_ranks_write_one_file_with_the_same_bits(root, launch):
    Path("job.py").write_text(SCRIPT)
    job = [
        "job.py",
        str(root / "examples/wave_in_a_box.py"),
        str(root / "tests/toolkit/test_boxes.py"),
    ]
    subprocess.run([sys.executable, *job, "1"], check=True, timeout=LIMIT)
    process = launch(*job, "2")
    said, _ = process.communicate(timeout=LIMIT)
    assert (process.returncode, said.count("exists")) == (0, 2), said
    for name in ("wave", "rings"):
        alone, split = (gbssn.load(f"{name}{count}.h5") for count in "12")
        assert alone.keys() == split.keys()
        for key in alone.keys():  # noqa: SIM118
            np.testing.assert_array_equal(split[key], alone[key])
