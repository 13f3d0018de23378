import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

import gbssn
from gbssn.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy is imported
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts ignoring it.
    from gbssn.numerics.compiled.vectors import instruction_set

    os.environ["GBSSN_CACHE"] = str(config.cache.mkdir("kernels"))
    # One instruction set compiles in a third of the time, and gives the same bits.
    has_avx2 = instruction_set() in ("x86-64-v3", "x86-64-v4")
    os.environ["CFLAGS"] = "-DGBSSN_PORTABLE" + " -march=x86-64-v3" * has_avx2


def pytest_itemcollected(item):
    for mark in item.iter_markers("slow_for"):
        if all(item.callspec.params[name] in values for name, values in mark.kwargs.items()):
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def parameters():
    """parameters("deep", initial_amplitude=0.02) sets initial.amplitude."""

    def load(preset="paper", **values):
        overrides = {key.replace("_", ".", 1): value for key, value in values.items()}
        return gbssn.load_parameters(preset=preset, overrides=overrides)

    return load


class Finished(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def command(capsys):
    """Run `gbssn ...` in this process. A traceback would fail the test."""

    def run(line, *more):
        capsys.readouterr()
        status = main([*line.split(), *map(str, more)])
        return Finished(status, *capsys.readouterr())

    return run


@pytest.fixture
def spawn():
    """Start `python ...`; whatever is still running at the end is killed."""
    started = []

    def start(line, *more, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(subprocess.Popen([sys.executable, *line.split(), *more], **pipes | options))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        with process:  # closes its pipes, and waits
            pass


@pytest.fixture(scope="session")
def wait_until():
    def wait(holds, seconds=120):
        deadline = time.monotonic() + seconds
        while not holds():
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.005)

    return wait
