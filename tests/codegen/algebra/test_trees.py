import pytest
from gbssn.codegen import field, t
from gbssn.codegen.algebra.trees import derivative, distinct, replaced
from sympy import Symbol, exp, sin, sqrt

x, k = Symbol("x"), Symbol("k")
u = field("u", x)
MIXED = (x * u.diff(x) + k) ** 3 / sqrt(1 + u**2) + sin(x * u) * exp(-k * u.diff(t)) + (2 + x) ** u


@pytest.mark.parametrize("by", [x, t, k, u, u.diff(x), Symbol("absent")], ids=str)
def test_a_derivative_is_sympy_s(by):
    assert (derivative(MIXED, by) - MIXED.diff(by)).expand() == 0


def test_a_replacement_is_sympy_s():
    table = {u.diff(x): k, u: x**2, k: 3}
    assert replaced(MIXED, table) == MIXED.xreplace(table)


def test_a_shared_part_is_visited_once():
    nested = x
    for _ in range(8):  # written out, it contains x 256 times
        nested = sin(nested) + exp(nested)
    assert len(list(distinct(nested))) == 1 + 3 * 8
