"""A user's own kind of initial data."""

from pathlib import Path

import pytest

import gbssn

PAGE = """
from sympy import Symbol, exp
from gbssn.codegen.specs import Data, Number, r
size = Symbol("size")
bump = Data("bump", shape={shape}, options=[Number(size, 2.0, "Radius", above=0)], amplitude=0.3)
"""


def bump(shape="exp(-(r/size)**2)", **keys):
    Path("page.py").write_text(PAGE.format(shape=shape))
    return gbssn.load_parameters(specs=["page.py"], overrides={"initial.profile": "bump"} | keys)


def test_a_page_gives_the_data_that_it_describes():
    # An ODE solve gives 0.2995637237 for unit width, and the mass is proportional to the width.
    table = gbssn.sweep(bump(), over={"initial.size": [1, 300]}, job="initial")
    assert table["adm_mass"] / [1, 300] == pytest.approx(0.2995637237, abs=1e-9)


def test_a_run_does_not_resume_after_its_page_was_edited():
    gbssn.run(bump(**{"time.end": 0.2}), "run.h5", errors=False)
    with pytest.raises(gbssn.InputError, match="--force"):
        gbssn.run(bump("exp(-(r/size)**4)", **{"time.end": 0.4}), "run.h5", resume=True)


@pytest.mark.parametrize(
    ("shape", "keys", "message"),
    [
        ("exp(-(r/Symbol('s'))**2)", {}, "uses the symbol s: add it to the options"),
        ("exp(-r**2)", {"initial.size": -1}, "initial.size should be greater than 0"),
        ("exp(-r**2 - Symbol('z')**2)", {}, "needs --preset axisymmetric"),
    ],
)
def test_a_mistake_is_named(shape, keys, message):
    with pytest.raises(gbssn.InputError, match=message):
        bump(shape, **keys)
