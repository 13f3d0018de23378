"""A job never overwrites its inputs, and never resumes after one of them has been edited."""

import functools
from pathlib import Path

import numpy as np
import pytest
from gbssn.codegen import System, field
from sympy import Symbol

import gbssn
from gbssn.io.store.fingerprints import value_digest

SPEC = """from gbssn.codegen import field
from gbssn.codegen.specs import *
u = field("u", r, parity="even")
page = Matter("mine", fields=[MatterField(u)], lagrangian=lambda g: -g.dot(u, u) / 2)
"""
TABLE = "--preset deep --set initial.profile=table --set initial.file="
x = Symbol("x")
u = field("u", x)


def write_table(name, amplitude):
    r = np.linspace(0, 8, 200)
    np.savetxt(name, np.c_[r, amplitude * np.exp(-r * r)], delimiter=",")


def test_a_sweep_notices_an_edited_table(parameters):
    write_table("a.csv", 0.1), write_table("b.csv", 0.2)
    p = parameters("deep", initial_profile="table", initial_file="a.csv")
    over = {"initial.file": ["a.csv", "b.csv"]}
    sweep = functools.partial(gbssn.sweep, p, "s.h5", over=over, job="initial", workers=1)
    assert sweep(errors=False).done == sweep(errors=False).done == 2
    write_table("b.csv", 0.4)
    with pytest.raises(gbssn.InputError, match=r"b\.csv has changed since s\.h5"):
        sweep(errors=False)
    assert sweep(errors=False, force=True)["adm_mass"][1] == pytest.approx(0.5913, abs=1e-3)


def test_a_sweep_notices_an_edit_to_a_spec_that_only_its_members_use(command):
    line = "sweep --preset deep --spec mine.py --job initial --over matter.model=mine -o s.h5"
    line += " --workers 1 --no-errors"
    for text, status in ((SPEC, 0), (SPEC + "# A remark.", 0), (SPEC.replace("/ 2", "/ 3"), 2)):
        Path("mine.py").write_text(text)
        assert (done := command(line)).status == status
    assert "mine.py has changed" in done.err


@pytest.mark.parametrize(
    ("table", "line"),
    [
        ("pulse.csv", "sweep --job initial --over grid.spacing=0.2 -o pulse.h5"),
        ("out.h5.journal", "sweep --job initial --over grid.spacing=0.2 -o out.h5"),
        ("pulse.txt", "initial -o pulse.txt"),
        ("pulse.txt", "evolve -o link.h5"),
        ("pulse.txt", "equations -o pulse.txt"),
        ("pulse.txt", "evolve own.toml -o own.toml"),
        ("pulse.png", "sweep --job initial --over grid.spacing=0.2 --workers 1 -o pulse.h5"),
    ],
)
def test_no_output_replaces_an_input(command, table, line):
    write_table(table, 0.1)
    Path("own.toml").write_text("[time]\nend = 0\n")
    Path("link.h5").symlink_to(table)
    before = [Path(name).read_bytes() for name in (table, "own.toml")]
    done = command(f"{line} --force {TABLE}{table}")
    assert (done.status, "was read as an input" in done.err) == (2, True)
    assert [Path(name).read_bytes() for name in (table, "own.toml")] == before


def test_a_sweep_notices_an_edited_stop_function_or_edited_data():
    def sweep(limit, power=1):
        setup = gbssn.Setup(
            System(evolution={u: u}),
            gbssn.Interval(0, 1, 8),
            {u: Symbol("a") ** power},
            end=2,
            step=0.01,
            stop={"large": lambda now: now["u"].max() > limit},
        )
        return gbssn.sweep(setup, "s.h5", over={"a": [1, 2]}, workers=1)

    assert sweep(3)["time"] == pytest.approx(np.log([3, 1.5]), abs=0.011)
    assert sweep(3).done == 2
    with pytest.raises(gbssn.InputError, match="stop function"):
        sweep(4)
    with pytest.raises(gbssn.InputError, match="`initial` has changed"):
        sweep(3, power=2)


def test_the_digest_of_a_function_follows_all_that_it_reads():
    def digest(text):
        exec(text, names := {"__name__": "__main__"})
        return value_digest(names["stop"])

    text = """
import numpy as np
LIMIT, WEIGHTS = 3, np.arange(5000.0)
class Norm:
    def __init__(self, power): self.power = power
    def __call__(self, u): return np.sum(WEIGHTS * u**self.power)
norm = Norm(2)
def size(u, depth=1): return size(u, depth - 1) if depth else norm(u)
def stop(t, u): return any(size(v) > LIMIT for v in u)
"""
    assert digest(text) == digest(f"# A remark.\nUNUSED = 1\n{text}")
    edits = {"= 3": "= 4", "5000.0)": "5000.0) % 4000", "Norm(2)": "Norm(4)", "np.sum": "np.max"}
    edits |= {"depth=1": "depth=2", "> LIMIT": "< LIMIT"}
    assert len({digest(text), *(digest(text.replace(*edit)) for edit in edits.items())}) == 7
