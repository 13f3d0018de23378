import contextlib
import warnings
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import gbssn
from gbssn.kernels.catalogue import shipped_pages
from gbssn.parameters.keys import keys
from gbssn.parameters.presets import PRESETS

KEYS = keys(shipped_pages())
CLEAN = "[initial]\ncentre = 5.0\n[grid]\npoints = 2048\n"
CLEAN += '[gauge]\nshift = "gamma-driver"\nadvective = true\n'


def load(data, **options):
    Path("p.toml").write_bytes(data if isinstance(data, bytes) else data.encode())
    return gbssn.load_parameters("p.toml", **options)


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        ("# café\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.upper(),
        CLEAN.replace(" =", "\xa0="),
        CLEAN.replace("centre = 5.0", "Center = 5").replace("gamma-driver", "Gamma Driver"),
        CLEAN.replace("2048", "2048.0"),
        CLEAN.replace("2048", '"2048"'),
    ],
)
def test_a_file_reads_the_same_however_it_was_written(data):
    assert load(data) == load(CLEAN) != gbssn.load_parameters()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[initial]\namplitdue = 1",
            r'line 2: unknown key "amplitdue" in \[initial\]; did you mean "amplitude"',
        ),
        ("[inital]\namplitude = 1", r"line 2: unknown section \[inital\]"),
        ("amplitude = 1", 'did you mean "initial.amplitude"'),
        ("[grid]\npoints = 20.5", "line 2: grid.points should be a valid integer"),
        ("[grid]\npoints = true", "line 2: grid.points should be a number"),
        ("[grid]\npoints = 1e9", "line 2: grid.points should be less than or equal to 1000000"),
        ("[initial]\nwidth = -1", "line 2: initial.width should be greater"),
        ("[initial]\namplitude = nan", "line 2: initial.amplitude should be"),
        ("[initial]\namplitude = 0,02", "line 2: .*\n.*decimal point"),
        ("[initial]\ncentre = 1\ncenter = 2", "line 3: initial.centre is set twice"),
        ('[gauge]\nlapse = "geodesic"', r"line 2: gauge.lapse should be '1\+log'"),
        ('[initial]\nprofile = "table"', "initial.file must be set"),
        ('[matter]\npotential = "1 + s"', "must vanish at s = 0"),
        ('[matter]\npotential = "sqrt(s)"', "needs a finite slope"),
        ('[matter]\npotential = "-s"', "needs a finite slope"),
        ('preset = "fast"', 'line 1: unknown preset "fast"'),
        ("#" * 1_000_001, "larger than the limit"),
    ],
    ids=lambda text: text[:30],
)
def test_a_mistake_is_named_with_its_line(text, message):
    with pytest.raises(gbssn.InputError, match=message):
        load(text)


def test_the_file_beats_the_preset_and_overrides_beat_the_file():
    p = load(
        "[scheme]\norder = 4\ndissipation = 0.2",
        preset="deep",
        overrides={"scheme.dissipation": 0.3},
    )
    assert (p["grid.map"], p["scheme.order"], p["scheme.dissipation"]) == ("log", 4, 0.3)


def test_a_key_without_effect_is_reported():
    with pytest.warns(gbssn.ParameterWarning, match="line 2: gauge.eta has no effect"):
        load("[gauge]\neta = 2")


@pytest.mark.parametrize("preset", PRESETS)
def test_init_writes_a_file_that_gives_the_preset(command, preset):
    assert command("init p.toml --set time.end=3 --preset", preset).status == 0
    with warnings.catch_warnings(action="error"):
        assert gbssn.load_parameters("p.toml") == gbssn.load_parameters(
            preset=preset, overrides={"time.end": 3}
        )
    assert all(
        f"{key.split('.')[1]} =" in Path("p.toml").read_text(encoding="utf-8") for key in KEYS
    )
    assert "exists" in command("init p.toml").err


def test_a_stored_run_prints_the_file_that_repeats_it(command):
    Path('a "b".txt').write_text(
        "".join(f"{k / 8} {0.1 * 2.0 ** -((k / 8) ** 2)}\n" for k in range(60))
    )
    first = command(
        "evolve --preset deep --json -o a.h5 --set initial.profile=table --set",
        'initial.file=a "b".txt',
    ).json
    Path("same.toml").write_text(command("parameters a.h5").out, encoding="utf-8")
    assert command("evolve same.toml --json -o a.h5 --force").json == first
    Path('a "b".txt').unlink()
    Path("copy.toml").write_text(command("parameters a.h5 --table copy.txt").out, encoding="utf-8")
    assert command("evolve copy.toml --json -o a.h5 --force").json == first


VALUES = st.sampled_from(
    [
        "1",
        "-1",
        "0",
        "2.5",
        "1e400",
        "inf",
        "true",
        '""',
        '"s^2"',
        '"table"',
        '"\\u0000"',
        "[]",
        "[1, [2]]",
        "{a = 1}",
        "1979-05-27",
        "9" * 400,
    ]
)
LINES = st.lists(
    st.tuples(st.sampled_from([*KEYS, "preset", "grid", "table"]), VALUES).map(" = ".join),
    max_size=4,
)


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.binary(max_size=40) | st.text(max_size=40) | LINES.map("\n".join))
@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
def test_any_file_gives_parameters_or_a_refusal(data):
    with contextlib.suppress(gbssn.InputError):
        assert load(data).initial.width > 0
