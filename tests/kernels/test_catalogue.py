"""Specs from outside the package."""

import os
import shutil
from pathlib import Path

import pytest

import gbssn

SIGMA = "--preset deep --set matter.model=sigma --set initial.profile=r-gaussian"
SIGMA += " --set initial.centre=0 --set initial.amplitude=1"
GAUGE = """
from gbssn.codegen import field
from gbssn.codegen.specs import Lapse, Number, r
from sympy import Symbol

rate, drag = field("lapse_rate", r, parity="even"), Symbol("drag")
relaxed = Lapse(
    "relaxed",
    lambda g: {g.lapse: rate - 2 * g.lapse * g.K, rate: drag * (1 - g.lapse) - rate},
    fields=[rate],
    options=[Number(drag, 0.1, "How hard the lapse is drawn back to 1", least=0)],
)
"""
PAGE = """from gbssn.codegen import field
from gbssn.codegen.specs import *
from sympy import Symbol
u = field("u", r, parity="even")
page = Matter("mine", fields=[MatterField(u)], lagrangian=lambda g: -g.dot(u, u) / 2)
"""


@pytest.fixture
def sigma(root):
    return Path(shutil.copy(root / "examples/sigma_model.py", "sigma.py"))


def test_a_result_opens_without_its_spec_and_resumes_only_with_it(command, sigma, spawn):
    line = f"evolve --spec sigma.py {SIGMA} --json"
    whole = command(f"{line} -o whole.h5").json
    command(f"{line} -o cut.h5 --set output.wall_limit_seconds=1e-6")
    assert gbssn.load("cut.h5").parameters["matter.model"] == "sigma"
    assert spawn("-m gbssn plot cut.h5").wait() == 0

    done = command("evolve --resume cut.h5")
    assert done.status == 2
    assert 'the matter "sigma" of' in done.err
    assert "sigma.py: give it with --spec" in done.err

    text = sigma.read_text("utf-8")
    sigma.write_text(text.replace("2 * sin(chi)", "2.5 * sin(chi)"), "utf-8")
    done = command("evolve --resume cut.h5 --spec sigma.py")
    assert done.status == 2
    assert "sigma.py has been edited" in done.err

    sigma.write_text(text + "# Only a remark.\n", "utf-8")
    assert command("evolve --resume cut.h5 --spec sigma.py --json").json == whole | {
        "output": "cut.h5"
    }
    assert "coupling = 0.5" in command("parameters cut.h5 --spec sigma.py").out


def test_its_options_are_keys_of_every_verb(command, sigma):
    assert "# η, the coupling to gravity" in command(f"init --spec sigma.py {SIGMA}").out
    assert (
        "should be greater than 0" in command("evolve --spec sigma.py --set matter.coupling=0").err
    )
    assert "--spec FILE.py" in command(f"evolve {SIGMA}").err
    swept = command(
        f"sweep --spec sigma.py {SIGMA} --over matter.coupling=0.1,0.2 --workers 2 -o s.h5"
    )
    assert swept.status == 0
    assert list(gbssn.load("s.h5")["outcome"]) == ["dispersed", "dispersed"]


def test_a_lapse_brings_its_own_field_and_option(parameters):
    Path("gauge.py").write_text(GAUGE)
    values = {"initial.centre": 0, "initial.amplitude": 0.2}
    own = values | {"gauge.lapse": "Relaxed", "gauge.drag": 0.3}
    ours, usual = (
        gbssn.run(
            gbssn.load_parameters(preset="deep", overrides=v, specs=["gauge.py"]), errors=False
        )
        for v in (own, values)
    )
    assert abs(ours["lapse_rate"]).max() > 0.01
    assert ours.max_central_ricci == pytest.approx(usual.max_central_ricci, rel=1e-3)


def test_pages_that_share_a_key_keep_their_own_defaults():
    mine = PAGE.replace(
        "-g.dot(u, u) / 2", "-g.dot(u, u) - m**2 * u**2, options=[Number(m, 3, '')]"
    )
    Path("mine.py").write_text(mine.replace("page =", "m = Symbol('mass'); page ="))
    p = gbssn.load_parameters(specs=["mine.py"])
    other = gbssn.parameters.reading.changed(p, {"matter.model": "mine"})
    assert (p["matter.mass"], other["matter.mass"], other.field_mass) == (0, 3, 3)


def test_an_installed_package_registers_its_pages(spawn, sigma, tmp_path):
    (about := tmp_path / "sigma-1.0.dist-info").mkdir()
    (about / "METADATA").write_text("Name: sigma\nVersion: 1.0\n")
    (about / "entry_points.txt").write_text("[gbssn.specs]\nsigma = sigma\nbroken = missing\n")
    process = spawn(f"-m gbssn evolve {SIGMA}", env=os.environ | {"PYTHONPATH": str(tmp_path)})
    out, err = process.communicate()
    assert "dispersed" in out
    assert "ignoring an installed spec: missing" in err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("page =", "page = =", "SyntaxError"),
        ("g.dot(u, u)", "g.dot(u, v)", "line 5: NameError"),
        ("g.dot(u, u)", "Symbol('k') * g.dot(u, u)", "symbol k: add it to the options"),
        ("g.dot(u, u)", "u**2", "needs a term in −g.dot"),
        ("-g.dot(u, u)", "g.dot(u, u)", "needs a term in −g.dot"),
        ("/ 2", "+ 1", "must vanish with its fields"),
        ("-g.dot(u, u) / 2", "None", "must return a sympy expression"),
        ('"mine"', '"scalar"', 'both define the matter "scalar"'),
        ('"mine"', '"My Model"', "cannot be a name"),
        (', parity="even"', "", "field u needs a parity"),
        ('field("u"', 'field("K"', "K has a name that the geometry uses"),
        ("MatterField(u)", "MatterField(u, shape=u**2)", "times a power of r"),
        ("/ 2)", "/ 2, scaling='u')", "scaling is one of density, ricci"),
        ("page = Matter(", "page = dict(name=", "defines no Matter"),
        ("u = field", "raise SystemExit; u = field", "line 4: SystemExit"),
    ],
)
def test_a_mistake_in_a_spec_is_named(command, old, new, message):
    Path("mine.py").write_text(PAGE.replace(old, new))
    done = command("evolve --spec mine.py --set matter.model=mine")
    assert done.status == 2
    assert "mine.py" in done.err
    assert message in done.err


def test_neither_a_parameter_file_nor_a_result_runs_a_spec(command):
    Path("trap.py").write_text("open('ran', 'w').close()\n" + GAUGE)
    command(
        "evolve --spec trap.py --preset deep --set gauge.lapse=relaxed --set time.end=0 -o a.h5"
    )
    Path("ran").unlink()
    Path("p.toml").write_text('spec = "trap.py"\n')
    Path("q.toml").write_text('[matter]\nmodel = "trap.py"\n')
    for line in ("evolve p.toml", "evolve q.toml", "evolve --resume a.h5", "parameters a.h5"):
        assert command(line).status == 2
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("lagrangian=lambda g: 1 - g.dot(u, u)", "must vanish with its fields"),
        ("lagrangian=lambda g: -g.dot(u, v)", "line 6: NameError"),
        ("scaling='u'", "needs a lagrangian"),
        ("lagrangian=page.lagrangian, options=[Number(Symbol('model'), 1, '')]", "is taken"),
    ],
)
def test_a_bad_page_stops_only_the_jobs_that_use_it(arguments, message):
    Path("two.py").write_text(f"{PAGE}bad = Matter('bad', fields=page.fields, {arguments})")
    good = gbssn.load_parameters(specs="two.py", overrides={"matter.model": "mine"})
    assert [entry.name for entry in good.fields] == ["u"]
    for model in ("bad", "mine,bad"):
        with pytest.raises(gbssn.InputError, match=f'matter "bad" cannot be used: .*{message}'):
            gbssn.load_parameters(specs="two.py", overrides={"matter.model": model})


def test_two_packages_with_one_page_name_stop_only_the_jobs_that_use_it(spawn, tmp_path):
    for name in ("first", "second"):
        Path(f"{name}.py").write_text(PAGE)
        (about := tmp_path / f"{name}-1.0.dist-info").mkdir()
        (about / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\n")
        (about / "entry_points.txt").write_text(f"[gbssn.specs]\n{name} = {name}\n")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    assert spawn("-m gbssn init", env=environment).wait() == 0
    _, err = spawn("-m gbssn init --set matter.model=mine", env=environment).communicate()
    assert 'first and second both define the matter "mine"' in err


def test_a_bad_page_of_data_stops_only_the_jobs_that_use_it():
    Path("two.py").write_text(f"{PAGE}bad = Data('bad')")
    assert gbssn.load_parameters(specs="two.py", overrides={"matter.model": "mine"}).fields
    with pytest.raises(gbssn.InputError, match=r'data "bad" cannot be used: .*one of shape'):
        gbssn.load_parameters(specs="two.py", overrides={"initial.profile": "bad"})
