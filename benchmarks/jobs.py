"""Whole jobs: searches, sweeps and the command."""

import subprocess
import sys
import tempfile
import time

import numpy as np

import gbssn

from .common import Rows, parameters, seconds


def _python(line: str, *more: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        return subprocess.check_output(
            [sys.executable, *line.split(), *more], cwd=folder, text=True
        )


def bracket() -> Rows:
    start = time.perf_counter()
    found = gbssn.search(parameters("deep", search_fit=False), workers=2)
    whole = time.perf_counter() - start
    one = seconds(
        lambda: gbssn.run(parameters("deep", initial_amplitude=found.p_low), errors=False), 3
    )
    detail = f"{whole:.1f} s against {one:.2f} s; δp = {found.delta_p:.1e}"
    yield "Bracket to δp = 1e-14, deep, two cores", f"{whole / one:.1f} runs", "at most 10", detail


def start_up() -> Rows:
    numpy = seconds(lambda: _python("-c", "import numpy"), 10)
    for label, line, goal in (
        ("`gbssn --help`", "-m gbssn --help", "2×"),
        ("Start-up of a run", "-m gbssn.evolve --set time.end=0", "6×"),
    ):
        ours = seconds(lambda line=line: _python(line), 10)
        yield label, f"{ours / numpy:.1f}× `import numpy`", f"at most {goal}", f"{ours:.2f} s"


def throughput() -> Rows:
    over = {"initial.amplitude": np.linspace(0.02, 0.021, 24)}
    one, two = (
        seconds(lambda n=n: gbssn.sweep(parameters("deep"), over=over, workers=n), 2)
        for n in (1, 2)
    )
    yield "Throughput of two cores", f"{one / two:.2f}× one", "1.8×", f"24 members in {two:.1f} s"


def memory() -> Rows:
    def peak(line: str) -> float:
        # Not getrusage: its figure would start from this process's own.
        script = (
            "import sys; from gbssn.cli.main import main; main(sys.argv[1:]);"
            "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
        )
        return int(_python("-c", script, *line.split(), "--quiet").split()[-1]) / 1024

    yield "Peak memory of the default run", f"{peak('evolve'):.0f} MB", "under 200 MB", ""
    small = "--preset deep --set initial.centre=0 --set grid.points=64"
    for label, line, count in (
        (
            "steps",
            f"evolve {small} --set initial.amplitude=0 --set time.step=1 --set time.end={{}}",
            10_000,
        ),
        (
            "members",
            f"sweep {small} --set time.end=0 --workers 2 --over initial.amplitude=0:0.1:{{}}",
            300,
        ),
    ):
        few, many = peak(line.format(count)), peak(line.format(10 * count))
        detail = f"{few:.0f} MB at {count:,}, and {many:.0f} MB at {10 * count:,}"
        yield f"Memory at 10 times the {label}", f"{many / few:.2f}×", "no growth", detail
