import os
import pty
from pathlib import Path

import pytest

import gbssn

SMALL = "evolve --preset deep --set initial.centre=0 --set initial.amplitude=0.4"


def test_evolve_prints_the_contract_s_keys_and_imports_nothing_heavy(spawn):
    out, imports = spawn("-X importtime -m gbssn.evolve --json --set time.end=0.1").communicate()
    for key in (
        "outcome",
        "adm_mass",
        "max_central_ricci",
        "time",
        "proper_time",
        "steps",
        "horizon_mass",
    ):
        assert f'"{key}":' in out
    assert "numpy" in imports
    heavy = ("sympy", "scipy", "matplotlib", "distributed", "Cython", "gbssn.numerics.box.problem")
    assert not [name for name in heavy if f" {name}\n" in imports]


def test_help_imports_not_even_numpy(spawn):
    out, imports = spawn("-X importtime -m gbssn --help").communicate()
    assert "reproduce" in out
    assert "numpy" not in imports


def test_a_run_takes_a_fresh_name_and_is_never_overwritten_unasked(command):
    first, second = (command(f"{SMALL} --json").json["output"] for _ in range(2))
    assert first != second
    before = Path(first).read_bytes()
    refused = command(f"{SMALL} --set time.end=0.1 -o", first)
    assert (refused.status, Path(first).read_bytes()) == (2, before)
    assert "--force" in refused.err
    assert command(f"{SMALL} --set initial.amplitude=99 --force -o", first).status == 2
    assert Path(first).read_bytes() == before
    assert command(f"{SMALL} --set time.end=0.1 --force -o", first).status == 0
    assert gbssn.load(first).time == 0.1


def test_a_numerical_failure_exits_1_and_keeps_what_it_had(command):
    done = command(f"{SMALL} --set time.step=3 --no-errors --json -o bad.h5")
    assert (done.status, done.json["outcome"]) == (1, "failed")
    assert "bad.h5" in done.err
    assert command("plot bad.h5").status == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("evolve --set initial.amplitdue=1", 'did you mean "amplitude"'),
        ("evolve --set grid.points=many", "grid.points should be a valid integer"),
        ("evolve --set grid.points", "section.key=value"),
        ("evolve --set initial.width=0", "initial.width should be greater"),
        ("evolve missing.toml", "cannot read missing.toml"),
        ("evolve --preset fast", "unknown preset"),
        ("evolve --resume", "needs one run file"),
        ("evolve --resume missing.h5", "cannot read missing.h5"),
        ("evolve --set gauge.\x1b[2J=1", "\\x1b[2J"),
        ("search --set search.parameter=gauge.shift", "must name a real number"),
        ("search --workers 0", "number of workers"),
        ("converge --set time.end=0", "nothing to measure"),
        ("plot missing.h5", "cannot read missing.h5"),
    ],
)
def test_bad_input_exits_2_with_the_cause(command, line, message):
    done = command(line)
    assert (done.status, done.out) == (2, "")
    assert message in done.err
    assert not list(Path().iterdir())


@pytest.mark.parametrize("more", ["", "--set initial.amplitude=0", "--set time.end=0"])
def test_plot_draws_any_run(command, more):
    command(f"{SMALL} -o run.h5 {more}")
    assert command("plot run.h5").out == "run.png\n"
    assert Path("run.png").stat().st_size > 20_000
    assert command("plot run.h5 -o run.h5").status == 2


def test_a_terminal_gets_a_progress_bar(spawn):
    ours, theirs = pty.openpty()
    process = spawn(
        "-m gbssn.evolve --set time.end=6", stderr=theirs, env=os.environ | {"TERM": "xterm"}
    )
    process.wait()
    assert "step" in os.read(ours, 10**5).decode()
    os.close(ours), os.close(theirs)
