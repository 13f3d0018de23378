import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import gbssn
from gbssn.cli.arguments import parser
from gbssn.plots.catalogue import FIGURES
from gbssn.plots.labels import distinct_texts, with_uncertainty
from gbssn.plots.movies import render_frames
from gbssn.plots.style import styled

pytestmark = pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
NEAR = 0.3033510177567  # within 1e-12 of the threshold on the default deep grid


@pytest.fixture(scope="module")
def runs(parameters, tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    chosen = {
        "weak": {"initial_amplitude": 0.01, "time_end": 9, "output_radii": [3, 5]},
        "near": {"initial_amplitude": NEAR},
        "hole": {"initial_amplitude": 0.32},
    }
    return {
        name: gbssn.run(parameters("deep", initial_centre=0, **values), folder / f"{name}.h5")
        for name, values in chosen.items()
    }


def test_echoes_lie_on_each_other_inside_the_past_light_cone(runs):
    *_, (x, earlier), _, (y, later), _ = (
        gbssn.figure(runs["near"], "similarity").arrays["Psi"].values()
    )
    assert x[-1] > 1
    assert abs(np.interp(y, x, earlier) - later).max() < 0.01 * later.max()


def test_axes_turn_logarithmic_near_the_threshold(runs):
    def scales(run, name, **options):
        return {axes.get_xscale() for axes in gbssn.figure(runs[run], name, **options).axes}

    assert scales("near", "profiles") == {"log"}
    assert scales("near", "constraints") == {"symlog"}
    assert scales("weak", "profiles") == scales("near", "profiles", xlim=(0, 1)) == {"linear"}


def test_constraints_are_relative_to_their_terms(runs):
    drawn = gbssn.figure(runs["near"], "constraints").arrays["constraints"]
    worst = max(np.nanmax(values) for _, values in drawn.values())
    assert runs["near"].constraint_violation <= worst < 0.05


def test_profiles_and_radiation_are_those_of_the_exact_weak_wave(runs):
    def wave(t, radius):  # R·Ψ
        return 0.005 * sum((radius + s) * np.exp(-((radius + s) ** 2)) for s in (t, -t))

    drawn = gbssn.figure(runs["weak"], "profiles", fields="Psi", times=[0.77]).arrays
    radius, field = drawn["Psi"]["t = 0.77"]
    assert field == pytest.approx(wave(0.77, radius) / radius, abs=1e-5)
    drawn = gbssn.figure(runs["weak"], "radiation").arrays
    retarded, values = drawn["waves"]["R = 3, Psi"]
    assert values == pytest.approx(wave(retarded + 3, 3), abs=2e-5)
    assert drawn["mass"]["R = 3"][1][[0, -1]] / runs["weak"].adm_mass == pytest.approx(
        [1, 0], abs=0.01
    )


def test_the_event_horizon_starts_at_the_centre_before_the_apparent_one(runs):
    drawn = gbssn.figure(runs["hole"], "spacetime").arrays["Psi"]
    (radius, time), (apparent, when) = drawn["event horizon"], drawn["apparent horizon"]
    assert radius[0] < 0.02 * radius[-1]
    assert 0 < time[0] < when[0]
    assert radius[-1] == pytest.approx(apparent[-1], rel=1e-5)
    assert "event horizon" in gbssn.figure(runs["hole"], "double-null").arrays["Psi"]


def test_the_bondi_mass_falls_to_the_horizons(parameters, runs):
    hole = {"initial_centre": 0, "initial_amplitude": 0.5, "grid_spacing": 0.3}
    run = gbssn.run(parameters("puncture", output_infinity=True, **hole))
    _, mass = gbssn.figure(run, "bondi").arrays["mass"]["Bondi mass"]
    _, radius = gbssn.figure(run, "horizons").arrays["surfaces"]["surface 0"]
    assert mass[[0, -1]] == pytest.approx([run.adm_mass, radius[-1] / 2], rel=1e-4)
    for name in ("overview", "spacetime", "double-null", "profiles", "constraints"):
        assert gbssn.figure(run, name).arrays
    for name, advice in (("bondi", "output.infinity"), ("horizons", "--preset puncture")):
        with pytest.raises(gbssn.InputError, match=advice):
            gbssn.figure(runs["hole"], name)


def test_several_results_fit_a_column_and_nothing_is_cut_off(runs):
    figure = gbssn.figure([runs["weak"], runs["hole"]], "profiles", width="column", fields="alpha")
    figure.draw_without_rendering()
    assert figure.get_figwidth() * 2.54 == pytest.approx(8.6)
    with styled(figure.view):
        box = figure.get_tightbbox()
    assert 0 <= box.x0 < box.x1 <= figure.get_figwidth()
    assert {name.split(",")[0] for name in figure.arrays["alpha"]} == {
        "amplitude = 0.01",
        "amplitude = 0.32",
    }


def test_a_movie_zooms_in(runs, command, monkeypatch):
    reaches = []

    def watched(movie):
        for frame in render_frames(movie):
            reaches.append(movie.panels[0].get_xlim()[1])
            yield frame

    monkeypatch.setattr("gbssn.plots.saving.render_frames", watched)
    assert command("plot -o near.gif --frames 5 --fields density", runs["near"].path).status == 0
    with Image.open("near.gif") as movie:
        assert movie.n_frames == 5
    assert min(reaches) < 0.01 * reaches[0]
    monkeypatch.setenv("PATH", "")
    assert "ffmpeg" in command("plot -o near.mp4", runs["near"].path).err


@pytest.mark.parametrize("name", ["checkpoint", "convergence", "echoes", "search", "sweep"])
def test_a_released_file_gives_each_figure_or_a_reason(root, command, name):
    old = gbssn.load(shutil.copy(root / f"tests/data/format-1/{name}.h5", "old.h5"))
    lines = command("plot old.h5 --list").out.splitlines()
    assert [line.split()[0] for line in lines] == list(FIGURES[old.kind])
    for figure, line in zip(FIGURES[old.kind], lines, strict=True):
        if reason := line.partition("none, since ")[2]:
            assert reason in command("plot old.h5 --figure", figure).err
        else:
            assert gbssn.figure(old, figure).arrays


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--figure spacetme", "overview, spacetime"),
        ("--figure similarity", "not near the threshold"),
        ("--figure profiles --fields rho", 'no profile "rho"; there are r, phi'),
        ("--figure profiles --times 10", "from 0 to 9"),
        ("--figure profiles --times soon", "finite numbers"),
        ("--figure profiles --xlim 2:1", "a lower and a higher"),
        ("--figure profiles --xlim 0:1 --xscale log", "must be positive"),
        ("--times 1", "no effect on the overview"),
        ("--width wide", "column, page"),
        ("--labels a,b", "2 labels for 1"),
        ("--figure spacetime -o a.gif", "profiles of one run"),
        ("--times 1,2,3 -o a.gif", "first and its last"),
    ],
)
def test_a_bad_option_names_its_cause(runs, command, options, message):
    done = command(f"plot -o a.png {options}", runs["weak"].path)
    assert (done.status, list(Path().iterdir())) == (2, [])
    assert message in done.err


def test_numbers_have_the_digits_that_mean_something():
    assert with_uncertainty(0.3685891652, 1.2e-8) == "0.368589165(12)"
    assert distinct_texts([1.0, 6.35301, 6.35307]) == ["1", "6.353", "6.3531"]


def test_the_commands_of_the_gallery_are_understood(root):
    lines = re.findall(r"^gbssn (.*)", (root / "docs/figures.md").read_text("utf-8"), re.M)
    named = {getattr(parser().parse_args(shlex.split(line)), "figure", None) for line in lines}
    # The default figure of a universe holds the other three.
    of_a_universe = {"fluctuation", "compaction", "universe", "accretion"}
    assert named >= {*FIGURES["run"]} - {"overview"} - of_a_universe
