import pytest
from gbssn.codegen import (
    PARITY,
    PERIODIC,
    SpecError,
    System,
    dirichlet,
    field,
    integral,
    neumann,
    t,
)
from sympy import Function, Heaviside, I, Symbol, zeta

import gbssn

x = Symbol("x")
u, v, w = field("u", x, parity="even"), field("v", x, parity="odd"), field("w", x)
RING = {"left": PERIODIC, "right": PERIODIC}
FIXED, CLAMPED = [dirichlet(u)], [dirichlet(u), neumann(u)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"evolution": {u: Symbol("c") * u}}, "equation for u uses the undeclared symbol c"),
        ({"evolution": {u: v}}, "equation for u uses the field v, which has no equation"),
        (
            {"evolution": {u: u.diff(x, 2)}, "left": [dirichlet(u)]},
            "equation for u has no right boundary",
        ),
        (
            {"evolution": {u: u.diff(x)}, "left": PARITY, "right": [dirichlet(u)]},
            "equation for u does not fit the declared parities",
        ),
        ({"evolution": {w: w}, "left": PARITY}, "w needs a parity"),
        ({"evolution": {u: zeta(u)}}, "equation for u uses zeta, which cannot be printed"),
        ({"evolution": {u: Function("f")(x)}}, "equation for u uses f, which cannot be printed"),
        ({"evolution": {u: u.diff(t, 2)}, **RING}, "equation for u holds a time derivative"),
        ({"evolution": {u: "u"}}, "equation for u must be a sympy expression"),
        ({"evolution": {u: u}, "left": PERIODIC}, "PERIODIC at both ends"),
        (
            {"evolution": {u: u}, "left": [dirichlet(u), dirichlet(u, 1)]},
            "two left boundary conditions",
        ),
        ({"evolution": {u: u}, "order": 3}, "order must be even"),
        ({"evolution": {x: x}}, "x is not a field"),
        ({"evolution": {u: u}, "diagnostics": {"x": u}}, "x is declared twice"),
        ({"evolution": {u: u}, "diagnostics": {"u/2": u}}, "cannot name an array"),
        ({}, "no fields"),
        ({"evolution": {u: u}, "dissipation": {"v": 1}}, "names v, which is not an evolved"),
        ({"evolution": {u: u}, "left": [PERIODIC, PARITY]}, "both periodic and parity"),
        ({"evolution": {u: u}, "left": "periodic"}, "is not a boundary condition"),
        ({"evolution": {u: u.diff(x)}, "right": PARITY, "left": FIXED}, "declared parities"),
        ({"evolution": {u: -u.diff(x, 4)}, "left": FIXED, "right": FIXED}, "needs 2 left"),
        ({"evolution": {u: -u.diff(x, 3)}, "left": CLAMPED, "right": FIXED}, "needs 2 right"),
        ({"evolution": {u: u.diff(x, 2)}, "left": CLAMPED, "right": FIXED}, "too many"),
        ({"evolution": {u: I * u}}, "declare the field with complex=True"),
        ({"evolution": {u: integral(u)}}, "only a diagnostic may"),
        ({"given": [u], "diagnostics": {"e": u - integral(u)}}, "with values at each point"),
        ({"evolution": {u: Heaviside(x).diff(x)}}, r"Derivative\(flux, x\)"),
        ({"evolution": {u: u}, "parameters": {Symbol("c"): "1"}}, "must be a real number"),
        ({"evolution": [u]}, "must be a dict"),
    ],
)
def test_a_mistake_is_named_before_anything_is_compiled(arguments, message, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    with pytest.raises(SpecError, match=message):
        gbssn.build(System(**arguments))
