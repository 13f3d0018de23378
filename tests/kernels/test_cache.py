import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from gbssn.codegen import PERIODIC, ConservationLaw, System, field
from gbssn.codegen.specs.catalogue import SHIPPED, system
from sympy import Symbol, pi, sin

import gbssn
from gbssn.evolution.grids import PaperLayout
from gbssn.kernels.loading import described_kernel
from gbssn.numerics.line.problem import LineProblem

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
    kill = "import os, gbssn.kernels.cache as c; c._checksum = lambda _: os.kill(os.getpid(), 9);"
    assert spawn("-c", kill + SCRIPT.replace("-u", "u"), env=environment).wait() == -9
    assert any(path.is_dir() for path in cache.iterdir())
    right = spawn("-c", SCRIPT, env=environment).communicate()[0]
    assert sorted(path.suffix for path in cache.iterdir()) == [".c", ".sha256", ".so"]

    (library,) = cache.glob("*.so")
    os.truncate(library, library.stat().st_size // 4)
    process = spawn("-c", SCRIPT, env=environment)
    assert (process.communicate()[0], process.returncode) == (right, 0)


def test_a_box_is_built_again_if_only_its_primitive_variables_change():
    x, y = Symbol("x"), Symbol("y")
    w, v = field("w", x, y), field("v", x, y)

    def moved(speed, end):
        law = ConservationLaw(conserved={w: v}, fluxes={x: [v], y: [0]}, primitives={v: speed * w})
        ends = {x: PERIODIC, y: PERIODIC}
        system = System(evolution=law.rates, laws=[law], boundaries=ends, order=4)
        box = gbssn.Box(gbssn.Interval(0, 1, 32), gbssn.Interval(0, 1, 8))
        return gbssn.solve(system, box, {w: sin(2 * pi * x)}, end=end)["w"][-1]

    np.testing.assert_allclose(moved(2, 0.1), moved(1, 0.2), atol=0.1)


def test_a_job_builds_no_jacobian_that_it_does_not_use(command, monkeypatch, tmp_path):
    monkeypatch.setenv("GBSSN_CACHE", str(tmp_path))
    ring = System(evolution={u: -u.diff(Symbol("x"))}, left=PERIODIC, right=PERIODIC)
    gbssn.solve(ring, gbssn.Interval(0, 1, 16), {u: 1}, end=0.1, step=0.01, integrator="rk4")
    assert command("initial --set scheme.formulation=z4c").status == 0
    sources = [path.read_text(encoding="utf-8") for path in tmp_path.glob("*.c")]
    assert len(sources) == 2
    assert not any("k_jacobian" in source for source in sources)


@pytest.mark.parametrize("name", ["deep_maximal", "paper_gamma_driver"])
def test_a_kernel_in_c_gives_the_numbers_of_the_same_in_cython(name):
    kernels = described_kernel(SHIPPED[name] | {"fixed": ()}), gbssn.build(system(**SHIPPED[name]))
    assert kernels[0].hash == kernels[1].hash
    grid = PaperLayout(-3, 3, 45).grid(45)
    state = np.random.default_rng(0).uniform(0.01, 0.1, (len(kernels[0].fields), len(grid)))
    for work in ("residual", "diagnostics", "jacobian"):
        found = (getattr(LineProblem(kernel, grid, {}), work)(state, 0) for kernel in kernels)
        np.testing.assert_array_equal(*found)


def test_a_field_may_be_named_as_a_keyword_or_a_macro_of_c():
    x = Symbol("x")
    fields = [field(name, x) for name in ("linux", "M_PI", "do", "errno", "where", "isnan")]
    decay = System(evolution={each: -each for each in fields})
    result = gbssn.solve(decay, gbssn.Interval(0, 1, 8), dict.fromkeys(fields, 1), end=1, step=0.05)
    for each in fields:
        np.testing.assert_allclose(result[each.name][-1], np.exp(-1), rtol=1e-6)
