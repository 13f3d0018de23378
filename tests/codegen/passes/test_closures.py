"""Test each model equation between each kind of wall, at each order.

All the models of one order are fields of one kernel. Their sources and boundary values are those
of an exact solution, (1 + t)·sin(kx + φ), with seeded k and φ.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
from gbssn.codegen import SpecError, System, condition, dirichlet, field, free, neumann, t, upwind
from gbssn.codegen.language.boundaries import Boundary
from sympy import Derivative as D
from sympy import Eq, I, exp, pi, sin, symbols

import gbssn
from gbssn.numerics.linear import direct as linear
from gbssn.numerics.linear.spectrum import jacobian_matrix
from gbssn.toolkit.rules import Rules

x, y, k, phase, a = symbols("x y k phase a")
EXACT = (1 + t) * sin(k * x + phase)


class Model(NamedTuple):
    """A model equation. Each end is a string with one letter per condition; see `_conditions`."""

    rates: tuple  # each field has a function of all the fields
    left: str
    right: str
    derivative: int  # this is the highest order of derivative
    complex: bool = False


def _between(name, rates, derivative, *ends, **more):
    return {f"{name} {end}": Model(rates, *end.split("|"), derivative, **more) for end in ends}


MODELS = {
    **_between("heat", [lambda u: u.diff(x, 2)], 2, "0|0", "1|r", "r|0"),
    **_between("flux", [lambda u: D((2 + x) * u.diff(x), x)], 2, "0|1"),
    **_between("quantum", [lambda u: I * u.diff(x, 2)], 2, "0|0", "1|r", complex=True),
    **_between("wave", [lambda u, v: v, lambda u, v: u.diff(x, 2)], 2, "0|0", "1|r", "o|0"),
    **_between("sound", [lambda u, v: v.diff(x), lambda u, v: u.diff(x)], 1, "0|0"),
    **_between("drift", [lambda u: -u.diff(x)], 1, "0|"),
    **_between("upwind", [lambda u: upwind(-1, u)], 1, "0|"),
    **_between("airy", [lambda u: -u.diff(x, 3)], 3, "0|01", "2|12"),
    **_between("airy flux", [lambda u: -D(2 * u.diff(x, 2), x)], 3, "0|01"),
    **_between("film", [lambda u: -u.diff(x, 4)], 4, "01|02", "13|23"),
    **_between("beam", [lambda u, v: v, lambda u, v: -u.diff(x, 4)], 4, "01|23", "02|02"),
}


def _conditions(letters, fields, outward):
    """Return the conditions that the letters stand for.

    A digit fixes that derivative of the first field, "r" is a Robin condition, and "o" lets a wave
    out.
    """
    u, *others = fields
    if letters == "o":
        return [
            condition(f, Eq(f.diff(t), EXACT.diff(t) - outward * (f - EXACT).diff(x)))
            for f in fields
        ]
    errors = {"r": (u - EXACT).diff(x) + outward * a * (u - EXACT)}
    errors |= {str(n): (u - EXACT).diff(x, n) for n in range(4)}
    rules = [condition(u, Eq(errors[letter], 0)) for letter in letters]
    return (rules or [free(u)]) + [free(v) for v in others]


@cache
def setup_of(order):
    evolution, left, right = {}, [], []
    for name, model in MODELS.items():
        fields = [field(f"{name}:{n}", x, complex=model.complex) for n in range(len(model.rates))]
        for f, rate in zip(fields, model.rates, strict=True):
            exact = rate(*fields).subs(dict.fromkeys(fields, EXACT))
            plain = exact.replace(lambda e: getattr(e, "name", "") == "behind", lambda e: e.args[0])
            evolution[f] = rate(*fields) + EXACT.diff(t) - plain.doit()
        left += _conditions(model.left, fields, -1)
        right += _conditions(model.right, fields, 1)
    system = System(
        evolution=evolution, left=left, right=right, order=order, parameters={k: 1, phase: 0, a: 1}
    )
    initial = dict.fromkeys(evolution, EXACT)
    return gbssn.Setup(system, gbssn.Interval(0, 1, 40), initial, end=0.5, step=0.05, snapshots=2)


def spectra(setup):
    """Yield the eigenvalues of each model, once its algebraic rows are eliminated."""
    rules = Rules(setup)
    problem = rules.problem(rules.layout.size)
    matrix = jacobian_matrix(problem, np.zeros(problem.shape)).tocsr()
    owners = np.tile([name.split(":")[0] for name in rules.kernel.fields], problem.shape[1])
    evolves = problem.pattern.mass.T.ravel() == 1
    for name in MODELS:
        e, c = (np.flatnonzero((owners == name) & (evolves == kind)) for kind in (True, False))
        (ee, ec), (ce, cc) = ([matrix[i][:, j].toarray() for j in (e, c)] for i in (e, c))
        yield name, np.linalg.eigvals(ee - ec @ np.linalg.solve(cc, ce))


def growth(setup):
    """Return each model's fastest growth, as a share of its spectral radius."""
    return {name: values.real.max() / abs(values).max() for name, values in spectra(setup)}


# The degrees of the closures in docs/specs.md, by order and then by derivative.
DEGREES = {2: (2, 3, 4, 5), 4: (3, 4, 6, 6), 6: (5, 6, 6, 7), 8: (5, 7, 7, 7)}


def stated_order(model, order):
    letters = "0" + (model.left + model.right).replace("r", "1").replace("o", "1")
    return min(order, DEGREES[order][model.derivative - 1] + 1 - int(max(letters)))


def measured_orders(order, rng):
    """Return each model's order, from its largest error at any point for two phases.

    Terms of the error can cancel on one grid, so the better of two coarse grids counts.
    """
    wavenumber = rng.uniform(1, 1.2) * {2: 4, 4: 6, 6: 9, 8: 14}[order]
    cells = np.array([40, 64, 128])
    errors = {name: np.zeros(3) for name in MODELS}
    for shift in rng.uniform(0, np.pi) + np.array([0, np.pi / 2]):
        for level, count in enumerate(cells):
            values = {k: wavenumber, phase: shift, "cells": count}
            result = gbssn.solve(setup_of(order).changed(values))
            exact = 1.5 * np.sin(wavenumber * result["x"] + shift)
            for name, found in errors.items():
                found[level] = max(found[level], abs(result[f"{name}:0"][-1] - exact).max())
    refinements = np.log(cells[2] / cells[:2])
    return {name: max(np.log(e[:2] / e[2]) / refinements) for name, e in errors.items()}


@pytest.mark.parametrize("order", [2, 4, 6, 8])
def test_no_mode_grows(order):
    rng = np.random.default_rng(order)
    for count, cells in enumerate(rng.integers(30, 80, 6)):
        stretch = float(rng.uniform(-0.3, 0.3)) * (count % 2)
        grid = gbssn.Interval(0, 1, cells, map=y + stretch * y * (1 - y))
        setup = setup_of(order).replaced({"grid": grid}).changed({a: 10 ** rng.uniform(-1, 1)})
        growing = {name for name, rate in growth(setup).items() if rate > 1e-8}
        # These are the limits on mapped grids that the manual states.
        exempt = (
            ("sound",) * (stretch != 0) + ("airy",) * (stretch > 0) + ("drift",) * (stretch < 0)
        )
        assert not {name for name in growing if not name.startswith(exempt)}, (cells, stretch)


@pytest.mark.parametrize("order", [2, 4, 6, 8])
@pytest.mark.slow_for(order=[6, 8])
def test_the_solution_has_the_stated_order_up_to_the_walls(order, monkeypatch):
    # The fields are uncoupled, so their blocks are sparse.
    monkeypatch.setattr(linear, "LARGEST_BLOCK", 0)
    found = measured_orders(order, np.random.default_rng(order))
    assert {n: p for n, p in found.items() if p < stated_order(MODELS[n], order) - 0.5} == {}


@pytest.mark.parametrize("order", [4, 8])
def test_no_mode_of_a_box_grows(order):
    u, v = field("u", x, y), field("v", x, y)
    held, open_end = [dirichlet(u), dirichlet(v)], [neumann(u), neumann(v)]
    system = System(
        evolution={u: v, v: u.diff(x, 2) + u.diff(y, 2)},
        boundaries={x: (held, open_end), y: (held, held)},
        order=order,
    )
    box = gbssn.Box(gbssn.Interval(0, 1, 24), gbssn.Interval(0, 1, 22))
    noise = np.random.default_rng(order).normal(size=(25, 23))
    result = gbssn.solve(system, box, {u: 0, v: noise}, end=100, step=0.005, integrator="rk4")
    assert abs(result["v"][-1]).max() < 2 * abs(result["v"][:3]).max()


@pytest.mark.parametrize("integrator", ["rodas", "crank-nicolson", "rk4"])
def test_a_run_that_goes_unstable_does_not_finish(integrator):
    w = field("w", x, complex=True)
    wall = Boundary((dirichlet(w),), is_stabilized=False)
    system = System(evolution={w: I * w.diff(x, 2)}, left=wall, right=wall, order=6)
    with pytest.raises(gbssn.NumericalError, match=r"unstable by t = 0\.0.* largest in w/"):
        gbssn.solve(
            system,
            gbssn.Interval(0, 1, 40),
            {w: sin(pi * x)},
            end=0.2,
            step=1e-4,
            integrator=integrator,
        )


def test_rough_growth_that_the_equations_have_is_no_instability():
    u, source = field("u", x), field("source", x)
    rate = u.diff(x, 2) / 10**5 + a * u + source * exp(k * t)
    ends = [neumann(u)]
    system = System(
        evolution={u: rate}, given=[source], parameters={a: 0, k: 0}, left=ends, right=ends
    )
    noise = np.random.default_rng(0).normal(size=41)
    for start, drive, values in ((noise, 0, {a: 9}), (0, noise, {k: 9}), (0, noise, {})):
        initial = {u: start, source: drive}
        options = {"end": 2, "step": 0.01, "parameters": values}
        assert gbssn.solve(system, gbssn.Interval(0, 1, 40), initial, **options).finished


@pytest.mark.parametrize(("derivative", "order", "advice"), [(2, 10, 8), (6, 4, 2)])
def test_an_order_without_a_stable_closure_is_refused(derivative, order, advice):
    u = field("u", x)
    ends = [condition(u, Eq(u.diff(x, n), 0)) for n in range(derivative // 2)]
    with pytest.raises(SpecError, match=f"no stable boundary closure .* use order={advice}"):
        gbssn.build(
            System(evolution={u: u.diff(x, derivative)}, left=ends, right=ends, order=order)
        )
