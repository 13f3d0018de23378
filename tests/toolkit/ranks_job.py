"""These are the cases that `test_ranks.py` runs on two ranks, as `python ranks_job.py CASE`."""

import os
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from gbssn.codegen import PERIODIC, System, dirichlet, field
from sympy import sin, symbols

import gbssn
from gbssn.io.store import spool
from gbssn.numerics.grids import ranks
from gbssn.toolkit import solving

x, y = symbols("x y")
u = field("u", x, y)
WALL = [dirichlet(u)]
HEAT = System(
    evolution={u: u.diff(x, 2) + u.diff(y, 2)}, boundaries={x: (WALL, WALL), y: PERIODIC}, order=4
)
BOX = gbssn.Box(gbssn.Interval(0, np.pi, 31), gbssn.Interval(0, 2 * np.pi, 16))
SETUP = gbssn.Setup(HEAT, BOX, {u: sin(x) * sin(y)}, end=0.02, step=0.001, integrator="rk4")


def alone(**options):
    return gbssn.solve(SETUP, **options, communicator=False)


def different_data(world):
    noise = np.random.default_rng(0).random((32, 16))
    noise[0, 0] += world.rank  # this lies in a plane that the second rank does not hold
    for data in (noise, lambda x, y: noise, sin(x) * (1 + world.rank), world.rank):
        for integrator in ("rk4", "rodas"):
            with pytest.raises(gbssn.InputError, match="differ in their initial data"):
                gbssn.solve(SETUP, initial={u: data}, integrator=integrator)
    with pytest.raises(gbssn.InputError, match="differ in their snapshots"):
        gbssn.solve(SETUP, snapshots=3 + world.rank)


def different_checkpoints(world):
    os.mkdir(folder := f"disk{world.rank}")
    os.chdir(folder)
    for _ in range(1 + world.rank):
        alone(output="s.h5", resume=True, snapshots=9, wall_limit_seconds=0)
    for options in ({"resume": True}, {"force": True}):
        with pytest.raises(gbssn.InputError, match=r"differ in their copies of s\.h5"):
            gbssn.solve(SETUP, output="s.h5", snapshots=9, **options)


def pending_message(world):
    other, got = 1 - world.rank, np.empty(8 * 16)
    request = world.Isend(sent := np.full(8 * 16, 7.0), other)
    np.testing.assert_array_equal(gbssn.solve(SETUP)["u"], alone()["u"])
    world.Recv(got, other)
    request.Wait()
    np.testing.assert_array_equal(got, sent)


def stops_that_differ(world):
    def late(now):  # only one rank asks for the fields, and only one ever says yes
        return now["u"].max() > 9 if world.rank == 0 else now["t"] > 0.0105

    result = gbssn.solve(SETUP, stop={"late": late})
    assert (result.outcome, result.time) == ("late", pytest.approx(0.0105))
    with pytest.raises(gbssn.InputError, match="ZeroDivisionError"):
        gbssn.solve(SETUP, stop={"broken": lambda now: 1 / world.rank > 2})


def signalled(world):
    def progress(*_):
        Path("running").touch()
        time.sleep(0.3)  # a rank that died at once would now have the launcher kill this one

    Path(f"pid{world.rank}").write_text(str(os.getpid()))
    options = {"integrator": "rodas", "end": 1e4, "checkpoint_seconds": None}
    gbssn.solve(SETUP, **options, output="s.h5", progress=progress)


def communicators(world):
    own = {u: sin(x) * (1 + world.rank)}
    for communicator in (False, world.Split(world.rank)):
        result = gbssn.solve(SETUP, initial=own, communicator=communicator)
        assert result["u"][0].max() == pytest.approx(1 + world.rank, rel=0.01)
    told = []  # only the first rank is told of the progress
    reversed_world = world.Split(0, -world.rank)
    gbssn.solve(SETUP, communicator=reversed_world, progress=lambda *_: told.append(1))
    assert bool(told) == (world.rank == 1)


def little_memory(world):
    spool._IN_MEMORY = 0
    grid = gbssn.Box(BOX.intervals[0], gbssn.Interval(0, 500, 4096))  # a snapshot takes 1 MB
    expected = alone(grid=grid, end=0.04)
    tracemalloc.start()
    result = gbssn.solve(SETUP, grid=grid, end=0.04)
    held, _ = tracemalloc.get_traced_memory()
    assert held < 8e6 < 40e6 < result["u"].nbytes
    np.testing.assert_array_equal(result["u"], expected["u"])


def bound_cores(world):
    large = SETUP.changed({"cells": 2000})
    for cores, threads in (({0, 1, 2, 3}, 2), ({4 * world.rank + k for k in range(4)}, 4)):
        os.sched_getaffinity = lambda _, cores=cores: cores
        with ranks.joined_ranks(None) as team:
            assert solving._with_threads(large, team).threads == threads


def caught_errors(world):
    with pytest.raises(gbssn.NumericalError):
        gbssn.solve(SETUP, step=1, end=500)
    with pytest.raises(gbssn.InputError, match="use fewer ranks"):
        gbssn.solve(SETUP.changed({"cells": 12}))
    with pytest.raises(gbssn.InputError, match="real and finite"):
        gbssn.solve(SETUP, end=[0.02, np.nan][world.rank])
    with pytest.raises(ZeroDivisionError):
        gbssn.solve(SETUP, integrator="rodas", progress=lambda *_: 1 / 0)
    assert gbssn.solve(SETUP).finished


def lone_failure(world):
    ranks._GRACE_SECONDS = 0.5
    gbssn.solve(SETUP, progress=lambda *_: 1 / 0)


def pmix():
    """A PMIx launcher sets only the rank. MPICH needs its own variables until it has started."""
    from mpi4py import MPI

    os.environ["PMIX_RANK"] = os.environ.pop("PMI_RANK", str(MPI.COMM_WORLD.rank))
    for name in ranks._SIZES:
        os.environ.pop(name, None)
    module = sys.modules.pop("mpi4py.MPI")  # as if the script had never imported it
    assert ranks._launched_world().size == 2
    sys.modules["mpi4py.MPI"] = module


if __name__ == "__main__":
    from mpi4py import MPI

    for case in sys.argv[1:]:
        pmix() if case == "pmix" else globals()[case](MPI.COMM_WORLD)
        if MPI.COMM_WORLD.allreduce(1) == 2 and not MPI.COMM_WORLD.rank:
            print(f"{case} passed", flush=True)
