import os
import shutil
from pathlib import Path

import pytest
from gbssn.codegen import System, field
from sympy import Symbol

import gbssn

u = field("u", Symbol("x"))
SCRIPT = (
    "import gbssn, sympy; from gbssn.codegen import System, field;"
    "u = field('u', sympy.Symbol('x'));"
    "print(gbssn.build(System(evolution={u: -u})).hash)"
)


def test_a_kernel_is_built_once_though_several_processes_ask(spawn, tmp_path):
    environment = os.environ | {"GBSSN_CACHE": str(tmp_path / "cache")}
    outputs = [
        process.communicate()
        for process in [spawn("-c", SCRIPT, env=environment) for _ in range(3)]
    ]
    assert len({out for out, _ in outputs}) == 1
    assert sorted(err for _, err in outputs) == [
        "",
        "",
        "Compiling the kernel for u (once only)...\n",
    ]


def test_a_missing_compiler_is_explained(command, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    done = command("evolve --set scheme.order=4")
    assert done.status == 2
    assert "there is no C compiler" in done.err
    assert command("evolve --set time.end=0").status == 0


def test_a_cache_that_cannot_be_written_is_explained(monkeypatch):
    Path("file").touch()
    monkeypatch.setenv("GBSSN_CACHE", "file/cache")
    with pytest.raises(gbssn.InputError, match=r"cannot be written.*GBSSN_CACHE"):
        gbssn.build(System(evolution={u: u}))


def test_an_edited_spec_is_noticed_and_used(root, spawn, parameters):
    for source, target in (
        ("gbssn", "gbssn"),
        ("codegen", "gbssn/codegen"),
        ("generated", "gbssn/generated"),
    ):
        shutil.copytree(root / source, target)
    spec = Path("gbssn/codegen/specs/gauges/lapses.py")
    spec.write_text(
        spec.read_text(encoding="utf-8").replace("2 / lapse", "4 / lapse"), encoding="utf-8"
    )
    values = "--set initial.centre=0 --set initial.amplitude=0.1 --set time.end=0.5"
    values += " --set grid.points=128"
    message = spawn(f"-m gbssn.evolve -o edited.h5 {values}").communicate()[1]
    assert "older than the specs" in message
    shipped = gbssn.run(
        parameters(initial_centre=0, initial_amplitude=0.1, time_end=0.5, grid_points=128),
        errors=False,
    )
    assert abs(gbssn.load("edited.h5")["central_lapse"][-1] - shipped["central_lapse"][-1]) > 0.01


def test_a_killed_build_is_cleared_and_a_truncated_kernel_is_rebuilt(spawn, tmp_path):
    environment = os.environ | {"GBSSN_CACHE": str(cache := tmp_path / "cache")}
    kill = "import os, gbssn.kernels.cache as c; c._translate = lambda _: os.kill(os.getpid(), 9);"
    assert spawn("-c", kill + SCRIPT.replace("-u", "u"), env=environment).wait() == -9
    assert any(path.is_dir() for path in cache.iterdir())
    right = spawn("-c", SCRIPT, env=environment).communicate()[0]
    assert sorted(path.suffix for path in cache.iterdir()) == [".pyx", ".sha256", ".so"]

    (library,) = cache.glob("*.so")
    os.truncate(library, library.stat().st_size // 4)
    process = spawn("-c", SCRIPT, env=environment)
    assert (process.communicate()[0], process.returncode) == (right, 0)
