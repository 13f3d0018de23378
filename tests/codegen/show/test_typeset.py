import random
import re
from pathlib import Path

import pytest
from gbssn.codegen import System, field
from gbssn.codegen.show.typeset import Typesetter, letter, width
from gbssn.codegen.specs import catalogue, printing
from sympy import Symbol, sqrt

x = Symbol("x", positive=True)
u, v = field("u", x), field("v_im", x)


def test_the_named_parts_put_back_give_the_equations_that_run():
    description = catalogue.SHIPPED["paper_gamma_driver"] | {"numbers_vanish": False}
    collapse, matter = catalogue.system(**description), catalogue.matter_dynamics(**description)
    own, rng = printing.typesetter(collapse, matter, printing.LETTERS, 255), random.Random(0)
    for rate in (*collapse.evolution.values(), collapse.diagnostics["hamiltonian"]):
        short = own.abbreviated(flat := own.flattened(rate))
        point = {symbol: rng.uniform(0.5, 1.5) for symbol in sorted(flat.free_symbols, key=str)}
        assert float(short.xreplace(own.parts).xreplace(point)) == pytest.approx(
            float(flat.xreplace(point))
        )
        assert max(map(width, own.lines(short))) <= 255
    assert {r"{\rho}", r"{D^2\alpha}"} <= {left for left, _ in own.definitions()}


def test_a_factor_is_taken_out_with_every_sign_kept():
    own = Typesetter({}, 300)
    flat = own.flattened(-2 * x * u + x * u.diff(x) / 3 - x**2 * u.diff(x, 2))
    assert own.lines(flat) == [r"x \Bigl[ - 2 u + \frac{{{}u'}}{3} - {{}u''} x \Bigr]"]


def test_a_long_sum_inside_a_term_gets_a_name():
    shown = System(evolution={u: sqrt(sum(u**k for k in range(12))), v: u})._repr_latex_()
    assert r"\partial_t u ={} & \sqrt{{Q_{1}}}" in shown
    assert "{Q_{1}} ={} &" in shown


def test_names_become_letters_and_none_is_shared():
    assert letter("Xi_im_2", {}) == r"{\Xi}_{\mathrm{im},2}"
    own = Typesetter({"mass": "m"}, 300)
    assert (own.letter("m"), own.letter("mass_matter", "mass")) == ("m", r"\mathrm{mass\_matter}")


def test_the_verb_writes_a_document_of_the_chosen_scheme(command):
    line = "equations --preset deep --set matter.model=yang-mills -o model.tex"
    assert command(line).status == 0
    text = Path("model.tex").read_text("ascii")
    assert r"\partial_t w =" in text
    assert r"\frac{1}{60 h} \bigl( - u_{i-3} + 9 u_{i-2} - 45 u_{i-1} + 45 u_{i+1}" in text
    assert re.findall(r"\\begin\{(\w+)\}", text).count("align") == text.count(r"\end{align}") > 5
    assert command(line).status == 2
