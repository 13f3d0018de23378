"""Real processes, stopped in every way that a batch system can, then resumed."""

import random
import resource
import signal
import time
from pathlib import Path

import numpy as np
import pytest

import gbssn

RUN = "evolve --preset deep --set initial.amplitude=0.02198733 --set output.radii=[1,2]"
RUN += " --no-errors --set time.step_scale=0.4"  # It is caught running on any machine.
OFTEN = f"-m gbssn {RUN} -o run.h5 --set output.checkpoint_seconds=0.3"


@pytest.fixture(scope="module")
def uninterrupted(parameters):
    return gbssn.run(
        parameters("deep", initial_amplitude=0.02198733, output_radii=[1, 2], time_step_scale=0.4),
        errors=False,
    )


def assert_identical(path, expected):
    run = gbssn.load(path)
    assert run.summary == expected.summary
    assert run.keys() == expected.keys()
    for name in run.keys():  # noqa: SIM118
        np.testing.assert_array_equal(run[name], expected[name], name)


def steps_stored():
    return gbssn.load("run.h5").steps if Path("run.h5").exists() else -1


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
@pytest.mark.slow_for(number=[signal.SIGTERM, signal.SIGINT])
def test_a_run_killed_at_random_resumes_bit_for_bit(
    spawn, command, wait_until, uninterrupted, number
):
    chance = random.Random(number)
    for _ in range(2):
        before, process = steps_stored(), spawn(OFTEN, "--resume")
        wait_until(lambda before=before: steps_stored() > before)
        time.sleep(chance.uniform(0, 0.06))
        process.send_signal(number)
        assert "Traceback" not in process.communicate()[1]
        assert process.returncode == (-number if number == signal.SIGKILL else 128 + number)
        assert not gbssn.load("run.h5").finished
    assert command("evolve --resume run.h5 --no-errors").status == 0
    assert_identical("run.h5", uninterrupted)


def test_a_wall_time_limit_stops_with_a_checkpoint(command, uninterrupted):
    stopped = command(f"{RUN} -o run.h5 --json --set output.wall_limit_seconds=1e-6")
    assert (stopped.status, stopped.json["finished"], stopped.json["outcome"]) == (
        0,
        False,
        "time-limit",
    )
    assert "grid.spacing" in command(f"{RUN} -o run.h5 --resume --set grid.spacing=0.2").err
    for _ in range(2):  # resuming a finished run changes nothing
        assert command(f"{RUN} -o run.h5 --resume").status == 0
        assert_identical("run.h5", uninterrupted)


@pytest.mark.parametrize("limit", [1_500_000, 4_000_000])
@pytest.mark.slow_for(limit=[4_000_000])
def test_a_full_disk_keeps_the_last_checkpoint(spawn, command, uninterrupted, limit):
    process = spawn(
        OFTEN, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
    )
    message = process.communicate()[1]
    assert process.returncode == 2
    assert message.startswith("error: cannot write run.h5")
    assert [path.name for path in Path().iterdir()] == ["run.h5"]
    assert command("evolve --resume run.h5 --no-errors").status == 0
    assert_identical("run.h5", uninterrupted)


def test_a_second_process_cannot_write_into_a_live_run(spawn, command, wait_until):
    spawn("-m gbssn evolve -o run.h5 --set time.step=1e-5")
    wait_until(Path("run.h5").exists)
    for flag in ("--force", "--resume"):
        second = command("evolve -o run.h5", flag)
        assert (second.status, second.err) == (
            2,
            "error: run.h5 is being written by another process\n",
        )
