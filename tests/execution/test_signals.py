import os
import signal
import sys
import time
import weakref
from pathlib import Path

import pytest

import gbssn
from gbssn.execution.workers import started_workers
from gbssn.io.signals import STOPPING, deferred_signals, interrupting_signals
from gbssn.io.store.hdf5 import _DeferredErrorFile
from gbssn.numerics.cgroups import group_limits


@pytest.fixture(autouse=True)
def _no_signal_is_ignored():
    previous = {number: signal.signal(number, signal.SIG_DFL) for number in STOPPING}
    yield
    for number, handler in previous.items():
        signal.signal(number, handler)


def in_a_callback():
    weakref.finalize(type("Brief", (), {})(), signal.raise_signal, signal.SIGTERM)


def in_a_careless_library():
    try:
        signal.raise_signal(signal.SIGTERM)
    except BaseException:
        return


@pytest.mark.parametrize("swallow", [in_a_callback, in_a_careless_library])
def test_no_signal_is_swallowed(swallow, capsys):
    with pytest.raises(KeyboardInterrupt), interrupting_signals() as signals:
        swallow()
        time.sleep(20)
    assert signals[0] == signal.SIGTERM
    assert not capsys.readouterr().err


def test_a_second_signal_does_not_cut_the_tidying_short():
    done = []
    with pytest.raises(KeyboardInterrupt), interrupting_signals():
        try:
            signal.raise_signal(signal.SIGHUP)
        finally:
            signal.raise_signal(signal.SIGTERM)
            done.append(True)
    assert done


def test_an_interrupt_inside_exec_leaves_the_exit_status_alone(spawn):
    Path("job.py").write_text(
        "import contextlib, signal; from gbssn.io.signals import interrupting_signals\n"
        "with contextlib.suppress(KeyboardInterrupt), interrupting_signals():\n"
        "    exec('signal.raise_signal(signal.SIGUSR1)')"
    )
    assert spawn("-m job").wait() == 0


def test_an_ignored_signal_stays_ignored():
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with interrupting_signals() as outer, deferred_signals() as inner:
        signal.raise_signal(signal.SIGINT)
    assert outer == inner == []


@pytest.mark.parametrize("number", STOPPING)
def test_a_signal_inside_a_save_checkpoints_and_stops(command, monkeypatch, number):
    write = _DeferredErrorFile.write

    def interrupted(self, data):
        signal.raise_signal(number)
        return write(self, data)

    monkeypatch.setattr(_DeferredErrorFile, "write", interrupted)
    done = command("evolve --preset deep --set initial.centre=0 -o run.h5")
    assert done.status == 128 + number
    assert f"{number.name}; what was computed is stored" in done.err
    assert gbssn.load("run.h5").steps == 1


def test_nothing_is_said_to_be_stored_before_it_is(command, monkeypatch):
    monkeypatch.setattr(
        "gbssn.critical.tracking.job.family_of", lambda _: signal.raise_signal(signal.SIGTERM)
    )
    assert command("echoes").err == "interrupted: SIGTERM; nothing new was stored\n"


def end_of_the_job(parent):
    """Send SIGTERM to this worker and then to its parent, as a batch system does."""
    if not os.fork():
        time.sleep(0.2)
        os.kill(parent, signal.SIGTERM)
        os._exit(0)
    signal.raise_signal(signal.SIGTERM)


def out_of_time(parent):
    signal.raise_signal(signal.SIGXCPU)
    time.sleep(20)


@pytest.mark.parametrize("task", [end_of_the_job, out_of_time])
def test_a_signal_that_reaches_a_worker_first_is_no_lack_of_memory(task, monkeypatch):
    monkeypatch.setattr("gbssn.execution.workers._GRACE_SECONDS", 20)
    with (
        pytest.raises(KeyboardInterrupt),
        interrupting_signals(),
        started_workers(None, 2) as workers,
    ):
        workers.map(task, [(os.getpid(),)])


def test_echoes_store_their_opening_searches(parameters):
    p = parameters("deep", initial_centre=0, grid_spacing=1, search_half_echoes=6)

    def stop(text, share):
        raise KeyboardInterrupt

    for runs in (1, 2):
        with pytest.raises(KeyboardInterrupt):
            gbssn.echoes(p, "echoes.h5", workers=1, progress=stop)
        assert len(gbssn.load("echoes.h5").notes["progress"]["coarse"]["opening"]["trials"]) == runs


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.slow
def test_a_sweep_survives_signals_at_random_times(root, monkeypatch):
    monkeypatch.syspath_prepend(root)
    from verification.signals import survival

    row = survival("sweep", 2)
    assert row.passes, row.found


@pytest.mark.parametrize(
    ("line", "folder", "name"),
    [("0::", "", "memory.max"), ("4:memory:", "memory", "memory.limit_in_bytes")],
)
def test_the_memory_limit_of_a_nested_group_is_found(line, folder, name):
    Path("proc/self").mkdir(parents=True)
    Path("proc/self/cgroup").write_text(f"3:cpu,cpuacct:/other\n{line}/slurm/job_7/step_0\n")
    (step := Path("sys/fs/cgroup", folder, "slurm/job_7/step_0")).mkdir(parents=True)
    (step / name).write_text("max\n")
    (step.parent / name).write_text("2000000000\n")
    assert group_limits(Path()) == [2 * 10**9]


SIGNAL_INSIDE_H5PY = """
import atexit, signal, sys
from gbssn.cli.main import main

register = atexit.register


def register_after_a_signal(function, *arguments):
    if function.__name__ == "unregister_converters":
        signal.raise_signal(signal.SIGUSR1)
    return register(function, *arguments)


atexit.register = register_after_a_signal
sys.exit(main(["evolve"]))
"""


def test_a_signal_while_h5py_is_imported_does_not_crash_the_exit(spawn):
    Path("job.py").write_text(SIGNAL_INSIDE_H5PY)
    assert spawn("-m job").wait() == 128 + signal.SIGUSR1
