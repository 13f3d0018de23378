import contextlib
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gbssn import InputError
from gbssn.io.text.formula import evaluate, parse


def test_a_formula_has_its_value():
    tree = parse("2*Exp(-(r - 1)^2) + sqrt(pi*r)/abs(−3) ** 2", ["r"])
    assert evaluate(tree, {"r": 0.5}) == pytest.approx(
        2 * math.exp(-0.25) + math.sqrt(math.pi / 2) / 9
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os').mkdir('made')", "not arithmetic"),
        ("open('made', 'w')", "'open'"),
        ("r.real", "not arithmetic"),
        ("q*r", "'q'"),
        ("2r", "write products with"),
        ("9^9^9", "beyond the limit"),
        ("1/0", "not finite"),
        ("exp(" * 60 + "r" + ")" * 60, "deeper than the limit"),
        ("r+" * 2000, "longer than the limit"),
    ],
)
def test_anything_else_is_refused_and_never_run(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        parse(text, ["r"])
    assert not list(tmp_path.iterdir())


TOKENS = [
    "r",
    "pi",
    "exp(",
    "log(",
    "(",
    ")",
    "+",
    "-",
    "*",
    "/",
    "^",
    "0",
    "2.5",
    "1e308",
    ",",
    "[",
    "'",
    "j",
]


@given(st.text(max_size=30) | st.lists(st.sampled_from(TOKENS), max_size=9).map("".join))
def test_any_text_gives_a_number_or_a_refusal(text):
    with contextlib.suppress(InputError):
        assert isinstance(evaluate(parse(text, ["r"]), {"r": 0.7}), float)


@pytest.mark.parametrize("signs", ["+-", "*/"])
@pytest.mark.parametrize("count", [9, 130, 999])
def test_a_long_flat_formula_is_not_nested(signs, count):
    chosen = np.random.default_rng(count).choice(list(signs), count)
    excess = (chosen == signs[0]).sum() - (chosen == signs[1]).sum() + 1
    tree = parse("r" + "".join(f"{sign}r" for sign in chosen), ["r"])
    assert evaluate(tree, {"r": 2.0}) == (2.0 * excess if signs == "+-" else 2.0**excess)
