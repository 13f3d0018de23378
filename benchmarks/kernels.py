"""The compiled parts, against LAPACK and lambdify."""

import re
import shutil
import subprocess
import sys

import numpy as np
import sympy
from gbssn.codegen.passes.discretize import discretize
from gbssn.codegen.specs import catalogue
from scipy.linalg.lapack import dgbtrf, dgbtrs

from gbssn.numerics.compiled import banded
from gbssn.numerics.compiled.vectors import instruction_set
from gbssn.numerics.linear.sparse import SparseSolver
from gbssn.numerics.stepping.tableaus import RODAS

from .common import PRESETS, Rows, seconds, strong_field


def _peak_rate() -> float:
    matrix = np.ones((1200, 1200))
    return 2 * 1200**3 / seconds(lambda: matrix @ matrix, 5)


def _solver(preset: str) -> Rows:
    spacetime, state = strong_field(preset)
    reading = spacetime.read(state)
    problem, shift = spacetime.problem(state.u.shape[1]), 4 / spacetime.time_step(reading)
    values, right = problem.jacobian(state.u, 0).copy(), problem.residual(state.u, 0)
    matrix = SparseSolver(problem.pattern).matrix(values, shift)
    entries = matrix.tocoo()
    width = int(abs(entries.row - entries.col).max())
    bands = np.zeros((3 * width + 1, matrix.shape[0]), order="F")
    bands[2 * width + entries.row - entries.col, entries.col] = entries.data
    ours, theirs, solver = right.copy(), right.T.flatten(), banded.BandedSolver(problem.pattern)

    def by_lapack() -> tuple[float, float]:
        scratch, theirs[:], made = bands.copy("F"), right.T.ravel(), []
        return (
            seconds(lambda: made.extend(dgbtrf(scratch, width, width, overwrite_ab=True))),
            seconds(lambda: dgbtrs(made[0], width, width, theirs, made[1], overwrite_b=True)),
        )

    def by_blocks() -> tuple[float, float]:
        ours[:] = right
        return seconds(lambda: solver.factor(values, shift)), seconds(lambda: solver.solve(ours))

    # In turns, so that both meet the same load. The second of each two finds its arrays cached.
    turns = [[(way(), way())[1] for way in (by_lapack, by_blocks)] for _ in range(30)]
    best = np.min(turns, axis=0)
    lapack, blocks = best.sum(axis=1)
    rows = abs(matrix).max(axis=1).toarray().ravel()
    errors = [
        abs((matrix @ x - right.T.ravel()) / rows).max() / abs(x).max()
        for x in (ours.T.ravel(), theirs)
    ]
    (fields, points), reach = problem.shape, solver.half_width
    operations = 2 * points * fields**2 * (fields * reach**2 + 3 * reach)
    yield (
        f"Factor plus solve, {preset}",
        f"{lapack / blocks:.1f}× LAPACK",
        "",
        f"{1e9 * blocks / points:.0f} ns a point, {operations / blocks / _peak_rate():.0%} of the "
        f"core's rate in dgemm; backward errors {errors[0]:.0e} and {errors[1]:.0e}",
    )
    if preset == "deep":  # The paper's steps solve mostly on parts of the grid.
        by_them, by_us = best @ [1, solves := len(RODAS.times)]
        detail = f"one factorization, {solves} solves"
        yield "Linear algebra of a step, deep", f"{by_them / by_us:.1f}× LAPACK", "8×", detail


def solver() -> Rows:
    for preset in PRESETS:
        yield from _solver(preset)


def _residual(preset: str) -> Rows:
    spacetime, state = strong_field(preset)
    problem, u = spacetime.problem(state.u.shape[1]), state.u
    scheme = discretize(catalogue.system(**catalogue.SHIPPED[f"{preset}_zero_shift"]))
    reach, n = problem.kernel.reach, u.shape[1]
    inner = slice(reach, n - reach)
    shifted = {
        (k, j): sympy.Symbol(f"u{k}_{j + reach}")
        for k in range(len(u))
        for j in range(-reach, reach + 1)
    }
    stencils = {known.stored: shifted[k, 0] for k, known in enumerate(scheme.inputs)}
    for symbol, (k, (stencil,)) in scheme.differences.items():
        stencils[symbol] = sum(float(w) * shifted[k, j] for j, w in stencil.terms.items())
    equations = sympy.Tuple(*scheme.equations)
    for symbol, definition in reversed(list(scheme.definitions.items())):
        equations = equations.xreplace({symbol: definition})
    arguments = {symbol: u[k, reach + j : n - reach + j] for (k, j), symbol in shifted.items()}
    grid = [problem.grid.r[inner], 1.0, *problem.grid.slopes[:, inner]]
    arguments |= dict(zip(scheme.axes[0].grid, grid, strict=True))
    values = problem.kernel.parameters | spacetime.values
    arguments |= {symbol: values[p.name] for p, symbol in scheme.parameters.items()}
    function = sympy.lambdify(
        list(arguments), list(equations.xreplace(stencils)), "numpy", cse=True
    )

    out = np.empty_like(u)
    ours = seconds(lambda: problem.residual(u, 0, out), 500)
    theirs = seconds(lambda: function(*arguments.values()), 100)
    away = problem.grid.r[inner] > 0.01  # nearer the origin, both are limited by round-off
    difference = (
        abs(np.array(function(*arguments.values())) - out[:, inner])[:, away].max() / abs(out).max()
    )
    detail = f"{1e9 * ours / n:.0f} ns a point; they differ by {difference:.0e}"
    yield f"Residual, {preset}", f"{theirs / ours:.0f}× lambdify", "20×", detail


def residual() -> Rows:
    for preset in PRESETS:
        yield from _residual(preset)


def vector_instructions() -> Rows:
    """In the machine code of the copy of each hot loop that this processor runs."""
    strong_field("deep")
    if not shutil.which("objdump") or not instruction_set().startswith("x86-64-v"):
        yield "Vector instructions", "not measured", "", "needs objdump, and AVX2"
        return
    kernel = sys.modules["gbssn.generated.deep_zero_shift"]
    for module, name in ((kernel, "__residual"), (kernel, "__jacobian"), (banded, "factor_rest")):
        listing = subprocess.check_output(["objdump", "-d", str(module.__file__)], text=True)
        copies = dict(re.findall(rf"{name}\.(\w+)>:\n(.*?)\n\n", listing, re.S))
        used = max(
            copy for copy in copies if "arch_x86" in copy and copy[-2:] <= instruction_set()[-2:]
        )
        packed, scalar = (
            len(re.findall(pattern, copies[used]))
            for pattern in (
                r"v(?:add|sub|mul|div|fn?m\w+)pd.*%[yz]mm",
                r"v(?:add|sub|mul|div|fn?m\w+)sd",
            )
        )
        detail = f"{used} chosen at run time, from {len(copies.keys() - {'resolver'})} copies"
        yield (
            f"Vector instructions, {name.strip('_')}",
            f"{packed} wide, {scalar} scalar",
            "",
            detail,
        )
