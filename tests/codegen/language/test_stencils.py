import pytest
from gbssn.codegen import SpecError, stencil
from gbssn.codegen.language.stencils import chain_rule, kreiss_oliger
from hypothesis import given
from hypothesis import strategies as st
from sympy import Poly, Symbol, exp, expand, factorial, sin

x = Symbol("x")
stencils = st.tuples(
    st.integers(1, 5),
    st.sampled_from([2, 4, 6, 8]),
    st.sampled_from(["centred", "forward", "backward", "ahead", "behind"]),
)


@given(stencils, st.lists(st.integers(-9, 9), min_size=13, max_size=13))
def test_a_stencil_is_exact_on_polynomials(kind, coefficients):
    derivative, order, _ = kind
    polynomial = Poly(coefficients[: derivative + order], x).as_expr()
    total = sum(w * polynomial.subs(x, k) for k, w in stencil(*kind).terms.items())
    assert total == polynomial.diff(x, derivative).subs(x, 0)


@given(stencils)
def test_the_leading_error_is_that_on_the_next_power(kind):
    factor, power = stencil(*kind).leading_error()
    assert power == kind[0] + kind[1]
    assert factor * factorial(power) == sum(w * k**power for k, w in stencil(*kind).terms.items())


@pytest.mark.parametrize("order", [2, 4, 6])
def test_dissipation_damps_the_shortest_wave_and_spares_polynomials(order):
    terms = kreiss_oliger(order).terms.items()
    assert sum(w * (-1) ** abs(k) for k, w in terms) == -1
    assert all(sum(w * k**n for k, w in terms) == 0 for n in range(order + 2))


@pytest.mark.parametrize("derivative", [1, 2, 3, 4])
def test_the_chain_rule_undoes_a_map(derivative):
    r, slopes = exp(x) + x, tuple(Symbol(f"s{k}") for k in range(derivative))
    values = {s: r.diff(x, k + 1) for k, s in enumerate(slopes)}
    total = sum(
        c.subs(values) * sin(r).diff(x, j) for j, c in chain_rule(derivative, slopes).items()
    )
    assert abs(expand(total - sin(x).diff(x, derivative).subs(x, r)).subs(x, 0.3)) < 1e-13


@pytest.mark.parametrize("arguments", [(0, 2), (1, 3), (1, 2, "sideways")])
def test_an_impossible_stencil_is_refused(arguments):
    with pytest.raises(SpecError):
        stencil(*arguments)
